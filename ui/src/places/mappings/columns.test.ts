import { expect, test } from "vitest";
import { type Filter, listColumn } from "./columns";

const many = Array.from({ length: 5000 }, (_, n) => `g${n}`);
const branches = [
  { id: 1, name: "role", values: ["teacher", "student"] },
  { id: 2, name: "group", values: many },
  { id: 3, name: "country", values: [] },
];
const list = (filter: Partial<Filter>) =>
  listColumn(branches, { query: "", expanded: new Map(), ...filter });
const labels = (filter: Partial<Filter>) => list(filter).items.map(({ label }) => label);

test("short lists start open and long ones closed", () => {
  expect(labels({})).toEqual(["role", "teacher", "student", "group", "country"]);
  expect(labels({ expanded: new Map([[2, true]]) })).toHaveLength(5005);
});

test("a search opens the attribute of a value that it finds", () => {
  expect(labels({ query: "g4999", expanded: new Map([[2, false]]) })).toEqual(["group", "g4999"]);
});

test("unmapped only keeps an attribute for the sake of its values", () => {
  expect(labels({ only: new Set(["1=student", "3"]) })).toEqual(["role", "student", "country"]);
});

test("a line ends at a collapsed attribute, but nowhere if its value is filtered out", () => {
  expect(list({}).indexOf({ attribute: 2, value: "g7" })).toBe(3);
  expect(list({ query: "student" }).indexOf({ attribute: 1, value: "teacher" })).toBeUndefined();
});
