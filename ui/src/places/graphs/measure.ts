/** The room that nodes and labels take. The sizes are those of graphs.css. */
import type { GraphNode } from "./graph";

export const PADDING = 10;
export const TITLE_HEIGHT = 30;
export const LINE_HEIGHT = 16;
export const LABEL_HEIGHT = 18;

const LONGEST = 44;
const ruler = document.createElement("canvas").getContext("2d");

/** Shortened in the middle. */
export function fitted(text: string, most = LONGEST): string {
  const characters = Array.from(text);
  if (characters.length <= most) return text;
  return [...characters.slice(0, most / 2), "…", ...characters.slice(1 - most / 2)].join("");
}

function widthOf(text: string, font: string): number {
  if (!ruler) return text.length * 8;
  ruler.font = `${font} "Inter Variable", system-ui, sans-serif`;
  return Math.ceil(ruler.measureText(text).width);
}

export const titleWidth = (text: string) => widthOf(fitted(text), "600 13px") + 2 * PADDING;

export const sentenceWidth = (text: string) => widthOf(text, "12px");

export const labelWidth = (text: string, most?: number) =>
  sentenceWidth(fitted(text, most)) + PADDING;

export function sizeOf({ label, lines }: GraphNode) {
  return {
    width: Math.max(titleWidth(label), ...lines.map((line) => labelWidth(line) + PADDING)),
    height: TITLE_HEIGHT + lines.length * LINE_HEIGHT + (lines.length > 0 ? 4 : 0),
  };
}
