/** Places a graph's nodes and routes its links, in a worker. */

import ELK, { type ElkNode } from "elkjs/lib/elk-api";
import workerUrl from "elkjs/lib/elk-worker.min.js?url";
import { groupBy } from "../../kit/collections";
import type { Box, Layout, Size } from "./geometry";
import type { Graph, GraphNode } from "./graph";
import { LABEL_HEIGHT, labelWidth, sizeOf, TITLE_HEIGHT, titleWidth } from "./measure";

/** Up to this many links, both directions are tried. */
const QUICK = 30;

/** Lays out in the direction that fills `room` best. */
export async function layOut(graph: Graph, room: Size, signal: AbortSignal): Promise<Layout> {
  await document.fonts.ready;
  return inWorker(signal, async (elk) => {
    const across = placed(graph, await elk.layout(elkGraphOf(graph, "RIGHT")));
    if (graph.links.length > QUICK || fit(across, room) >= 1) return across;
    const down = placed(graph, await elk.layout(elkGraphOf(graph, "DOWN")));
    return fit(down, room) > fit(across, room) ? down : across;
  });
}

/** Has the worker ready before the first graph is opened. */
export const startWorker = () =>
  inWorker(new AbortController().signal, (elk) =>
    elk.layout(elkGraphOf({ nodes: [], links: [] }, "RIGHT")),
  );

export const fit = (size: Size, room: Size) =>
  Math.min(room.width / size.width, room.height / size.height);

type Engine = InstanceType<typeof ELK>;

/** Starting a worker takes longer than most layouts, so one waits for the next. */
let idle: { worker: Worker; elk: Engine } | undefined;

async function inWorker<T>(signal: AbortSignal, work: (elk: Engine) => Promise<T>): Promise<T> {
  signal.throwIfAborted();
  const worker = idle?.worker ?? new Worker(workerUrl);
  const elk = idle?.elk ?? new ELK({ workerFactory: () => worker });
  idle = undefined;
  const stop = () => worker.terminate();
  signal.addEventListener("abort", stop);
  const broken = new Promise<never>((_, reject) => {
    worker.onerror = ({ message }) => reject(new Error(`the layout failed: ${message}`));
  });
  const result = await Promise.race([work(elk), broken]);
  signal.removeEventListener("abort", stop);
  if (idle) stop();
  else idle = { worker, elk };
  return result;
}

function elkGraphOf({ nodes, links }: Graph, direction: "RIGHT" | "DOWN"): ElkNode {
  const spacing = {
    "elk.spacing.nodeNode": "14",
    "elk.spacing.edgeLabel": "3",
    "elk.layered.spacing.nodeNodeBetweenLayers": "22",
  };
  const members = groupBy(
    nodes.filter(({ kind }) => kind !== "domain"),
    ({ owner }) => owner,
  );
  const domainOf = (domain: GraphNode): ElkNode => {
    const own = members.get(domain.owner);
    if (!own) return { id: domain.id, ...sizeOf(domain) };
    const children = own.map((node) => ({ id: node.id, ...sizeOf(node) }));
    // The domain's name must fit above the widest of them.
    const widest = Math.max(...children.map(({ width }) => width));
    const right = Math.max(12, titleWidth(domain.label) - widest);
    const padding = `[top=${TITLE_HEIGHT},left=12,bottom=12,right=${right}]`;
    return { id: domain.id, children, layoutOptions: { ...spacing, "elk.padding": padding } };
  };
  return {
    id: "graph",
    layoutOptions: {
      ...spacing,
      "elk.algorithm": "layered",
      "elk.direction": direction,
      "elk.hierarchyHandling": "INCLUDE_CHILDREN",
      "elk.json.edgeCoords": "ROOT",
      "elk.json.shapeCoords": "ROOT",
      "elk.padding": "[top=16,left=16,bottom=16,right=16]",
    },
    children: nodes.filter(({ kind }) => kind === "domain").map(domainOf),
    edges: links.map(({ from, to, label }, index) => ({
      id: `link ${index}`,
      sources: [from],
      targets: [to],
      labels: label ? [{ text: label, width: labelWidth(label), height: LABEL_HEIGHT }] : [],
    })),
  };
}

const boxOf = ({ x = 0, y = 0, width = 0, height = 0 }: Partial<Box>) => ({ x, y, width, height });

function placed(graph: Graph, root: ElkNode): Layout {
  const byId = new Map(graph.nodes.map((node) => [node.id, node]));
  const shapes = (root.children ?? []).flatMap((domain) => [domain, ...(domain.children ?? [])]);
  const nodes = shapes.flatMap((shape) => {
    const node = byId.get(shape.id);
    return node ? { ...node, ...boxOf(shape), isOpen: !!shape.children?.length } : [];
  });
  const links = graph.links.map((link, index) => {
    const { sections = [], labels: [label] = [] } = root.edges?.[index] ?? {};
    const points = sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [
      startPoint,
      ...bendPoints,
      endPoint,
    ]);
    return { ...link, points, labelBox: label && boxOf(label) };
  });
  return { ...boxOf(root), nodes, links };
}
