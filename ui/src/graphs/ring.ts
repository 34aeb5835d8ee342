/** Domains that nearly all deal with each other, on an ellipse with straight links. */
import type { Box, Layout } from "./layout";
import { sizeOf } from "./measure";
import type { Scene } from "./scene";

const MARGIN = 16;

export function ring(scene: Scene): Layout {
  const sized = scene.nodes.map((node) => ({ ...node, ...sizeOf(node), isOpen: false }));
  const widest = Math.max(...sized.map(({ width }) => width));
  const tallest = Math.max(...sized.map(({ height }) => height));
  const radius = (side: number) => ((side + 24) * Math.max(sized.length, 12)) / (2 * Math.PI);
  const [across, down] = [radius(widest), radius(tallest)];
  const [width, height] = [2 * (across + MARGIN) + widest, 2 * (down + MARGIN) + tallest];
  const nodes = sized.map((node, index) => {
    const angle = (2 * Math.PI * index) / sized.length;
    const x = (width - node.width) / 2 + across * Math.sin(angle);
    return { ...node, x, y: (height - node.height) / 2 - down * Math.cos(angle) };
  });
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const links = scene.links.flatMap((link) => {
    const [from, to] = [byId.get(link.from), byId.get(link.to)];
    return from && to ? { ...link, points: [exit(from, to), exit(to, from)] } : [];
  });
  return { width, height, nodes, links };
}

/** Where the line between two boxes' middles leaves the first. */
function exit(box: Box, other: Box) {
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  const [dx, dy] = [other.x + other.width / 2 - x, other.y + other.height / 2 - y];
  const part = Math.min(box.width / 2 / Math.abs(dx), box.height / 2 / Math.abs(dy));
  return { x: x + part * dx, y: y + part * dy };
}
