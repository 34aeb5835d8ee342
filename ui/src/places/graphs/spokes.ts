/** Each centre between its neighbours, with a level line to each. Neighbours repeat; no lines cross. */
import { groupBy } from "../../kit/collections";
import type { Layout, PlacedLink, PlacedNode } from "./geometry";
import type { Graph, GraphLink, GraphNode } from "./graph";
import { LABEL_HEIGHT, labelWidth, sizeOf, TITLE_HEIGHT } from "./measure";

const MARGIN = 16;
const PITCH = TITLE_HEIGHT + 4;
const BETWEEN_CENTRES = 10;

interface Spoke {
  link: GraphLink;
  node: GraphNode;
}

export function spokes(graph: Graph, centres: string[]): Layout {
  const byId = new Map(graph.nodes.map((node) => [node.id, node]));
  const [into, outOf] = [
    groupBy(graph.links, (it) => it.to),
    groupBy(graph.links, (it) => it.from),
  ];
  const domains = graph.nodes.filter(({ kind }) => kind === "domain");
  const homes = new Map(domains.map(({ owner, label }) => [owner, label]));
  // It stands alone, outside its domain's frame and without the lines that lead to it.
  const inFull = (node: GraphNode): GraphNode => {
    const conditions = node.kind === "junction" ? into.get(node.id) : undefined;
    const own = conditions?.map(({ from }) => byId.get(from)?.label).join(" and ") ?? node.label;
    const label = node.kind === "domain" ? own : `${homes.get(node.owner)}/${own}`;
    return { ...node, label, lines: [] };
  };
  const side = (links: GraphLink[] | undefined, end: "from" | "to"): Spoke[] =>
    (links ?? [])
      .toSorted((a, b) => b.count - a.count)
      .flatMap((link) => {
        const node = byId.get(link[end]);
        return node ? { link, node: inFull(node) } : [];
      });
  const stars = centres.flatMap((id) => {
    const centre = byId.get(id);
    if (!centre) return [];
    const sides = [side(into.get(id), "from"), side(outOf.get(id), "to")];
    return { centre: centre.kind === "member" ? inFull(centre) : centre, sides };
  });

  const widest = (widths: number[]) => widths.reduce((a, b) => Math.max(a, b), 0);
  const measure = (index: number) => {
    const all = stars.flatMap(({ sides }) => sides[index] ?? []);
    const box = widest(all.map(({ node }) => sizeOf(node).width));
    return { box, line: widest(all.map(({ link }) => labelWidth(link.label) + 28)) };
  };
  const [left, right] = [measure(0), measure(1)];
  const middle = widest(stars.map(({ centre }) => sizeOf(centre).width));
  const x = MARGIN + left.box + left.line;
  const columns = [
    { ...left, boxAt: MARGIN, lineAt: MARGIN + left.box },
    { ...right, boxAt: x + middle + right.line, lineAt: x + middle },
  ];

  const [nodes, links]: [PlacedNode[], PlacedLink[]] = [[], []];
  let top = MARGIN;
  for (const { centre, sides } of stars) {
    const rows = widest(sides.map(({ length }) => length));
    const height = Math.max(sizeOf(centre).height, (rows - 1) * PITCH + TITLE_HEIGHT);
    nodes.push({ ...centre, x, y: top, width: middle, height, isOpen: false });
    columns.forEach(({ box, line, boxAt, lineAt }, index) => {
      for (const [row, { link, node }] of (sides[index] ?? []).entries()) {
        const y = top + row * PITCH;
        nodes.push({ ...node, x: boxAt, y, width: box, height: TITLE_HEIGHT, isOpen: false });
        links.push({
          ...link,
          points: [lineAt, lineAt + line].map((end) => ({ x: end, y: y + LABEL_HEIGHT + 2 })),
          labelBox: { x: lineAt + 4, y, width: line, height: LABEL_HEIGHT },
        });
      }
    });
    top += height + BETWEEN_CENTRES;
  }
  const width = x + middle + right.line + right.box + MARGIN;
  return { width, height: top + MARGIN, nodes, links, isSpokes: true };
}
