/** Domains that nearly all deal with each other, on an ellipse with straight links. */

import { onEllipse } from "./ellipse";
import type { Box, Layout, PlacedLink, PlacedNode, Size } from "./geometry";
import type { Graph } from "./graph";
import { sizeOf } from "./measure";

const MARGIN = 16;

export function ring(graph: Graph, room: Size): Layout {
  const sized = graph.nodes.map((node) => ({ ...node, ...sizeOf(node), isOpen: false }));
  const widest = Math.max(...sized.map(({ width }) => width));
  const tallest = Math.max(...sized.map(({ height }) => height));
  const middles = onEllipse(
    sized.length,
    { width: widest + MARGIN, height: tallest + MARGIN },
    // A room that is hardly there still gives a ring.
    { width: Math.max(room.width, 400), height: Math.max(room.height, 400) },
  );
  const across = Math.max(...middles.map(({ x }) => Math.abs(x)));
  const down = Math.max(...middles.map(({ y }) => Math.abs(y)));
  const [width, height] = [2 * (across + MARGIN) + widest, 2 * (down + MARGIN) + tallest];
  const nodes = sized.map((node, index) => {
    const { x = 0, y = 0 } = middles[index] ?? {};
    return { ...node, x: (width - node.width) / 2 + x, y: (height - node.height) / 2 + y };
  });
  return { width, height, nodes, links: straightLinks(graph, nodes) };
}

export function straightLinks(graph: Graph, nodes: PlacedNode[]): PlacedLink[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  return graph.links.flatMap((link) => {
    const [from, to] = [byId.get(link.from), byId.get(link.to)];
    return from && to ? { ...link, points: [exit(from, to), exit(to, from)] } : [];
  });
}

/** Where the line between two boxes' middles leaves the first. */
function exit(box: Box, other: Box) {
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  const [dx, dy] = [other.x + other.width / 2 - x, other.y + other.height / 2 - y];
  const part = Math.min(box.width / 2 / Math.abs(dx), box.height / 2 / Math.abs(dy));
  return { x: x + part * dx, y: y + part * dy };
}
