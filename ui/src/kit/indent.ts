/** XML with no white space between its tags, as one element to a line. */
export function indented(xml: string): string {
  let depth = 0;
  return xml
    .split(/(?<=>)(?=<)/)
    .map((piece) => {
      if (piece.startsWith("</")) depth = Math.max(0, depth - 1);
      const line = "  ".repeat(depth) + piece;
      if (!piece.includes("</") && !piece.endsWith("/>")) depth += 1;
      return line;
    })
    .join("\n");
}
