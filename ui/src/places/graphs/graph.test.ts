import { expect, test } from "vitest";
import {
  collapsed,
  domainKey,
  type Graph,
  type GraphNode,
  highlightedPart,
  neighbourhood,
} from "./graph";

const node = (id: string, owner: number, kind: GraphNode["kind"] = "member"): GraphNode => ({
  id,
  kind,
  owner,
  label: id,
  lines: [],
});
const link = (from: string, to: string, item: string) => ({
  from,
  to,
  item,
  noun: "row",
  label: "",
  count: 1,
});

/** `a and b → x` and `a → y` lead from domain 1 to 2, and `y → z` on to 3. */
const GRAPH: Graph = {
  nodes: [
    ...[1, 2, 3].map((owner) => node(domainKey(owner), owner, "domain")),
    ...["a", "b", "and"].map((id) => node(id, 1)),
    ...["x", "y"].map((id) => node(id, 2)),
    { ...node("z", 3), tone: "failed" },
  ],
  links: [
    link("a", "and", "first"),
    link("b", "and", "first"),
    link("and", "x", "first"),
    link("a", "y", "second"),
    { ...link("y", "z", "third"), tone: "highlighted" },
  ],
};

const ids = ({ nodes }: Graph) => nodes.map(({ id }) => id);

test("collapsing counts each row once, and hides no failure", () => {
  const { nodes, links } = collapsed(GRAPH, () => false);
  expect(nodes.map(({ tone }) => tone)).toEqual([undefined, undefined, "failed"]);
  expect(links.map(({ label, tone }) => [label, tone])).toEqual([
    ["2 rows", undefined],
    ["1 row", "highlighted"],
  ]);
});

test("a neighbourhood keeps every condition of its rows", () => {
  const around = neighbourhood(GRAPH, node("x", 2));
  expect(ids(around)).toEqual(["domain 1", "domain 2", "a", "b", "and", "x"]);
});

test("a path alone keeps the domains that hold it", () => {
  expect(ids(highlightedPart(GRAPH))).toEqual(["domain 2", "domain 3", "y", "z"]);
});
