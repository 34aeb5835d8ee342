import type { Source, ValueType } from "../../backend";

export const TYPES: { value: ValueType; label: string }[] = [
  { value: "text", label: "Text" },
  { value: "integer", label: "Whole number" },
];

export const SOURCES: { value: Source; label: string }[] = [
  { value: "user", label: "The user" },
  { value: "derived", label: "Rows only" },
  { value: "request", label: "The request" },
];
