/** Too many domains for a ring: rows of tiles, whose links show for one domain at a time. */
import type { Layout, Size } from "./geometry";
import type { Graph } from "./graph";
import { sizeOf } from "./measure";
import { straightLinks } from "./ring";

const GAP = 14;

export function tiles(graph: Graph, room: Size): Layout {
  const sizes = graph.nodes.map(sizeOf);
  const width = Math.max(...sizes.map((size) => size.width));
  const height = Math.max(...sizes.map((size) => size.height));
  const columns = Math.max(3, Math.ceil(room.width / (width + GAP)));
  const nodes = graph.nodes.map((node, index) => ({
    ...node,
    x: GAP + (index % columns) * (width + GAP),
    y: GAP + Math.floor(index / columns) * (height + GAP),
    width,
    height,
    isOpen: false,
  }));
  return {
    width: GAP + columns * (width + GAP),
    height: GAP + Math.ceil(nodes.length / columns) * (height + GAP),
    nodes,
    links: straightLinks(graph, nodes),
    isTiled: true,
  };
}
