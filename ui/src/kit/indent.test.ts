import { expect, test } from "vitest";
import { indented } from "./indent";

test("elements are indented by depth, and text stays with its element", () => {
  expect(indented('<a><b c="/"/><d>1 &lt; 2</d><e></e></a>').split("\n")).toEqual([
    "<a>",
    '  <b c="/"/>',
    "  <d>1 &lt; 2</d>",
    "  <e>",
    "  </e>",
    "</a>",
  ]);
});
