/** Which part of a graph is shown, and in which form. */
import type { DomainGraph, GraphMatrix, Id } from "../../backend";
import { groupBy } from "../../kit/collections";
import { byDomain } from "./fromEdges";
import {
  collapsed,
  domainKey,
  type Graph,
  type GraphNode,
  highlightedPart,
  neighbourhood,
  only,
  pairKey,
  strongest,
  type Tone,
} from "./graph";

export type Detail = "domains" | "members";

export type View = { graph: Graph; note?: string } & (
  | { form: "lines" }
  /** Each of the centres stands between its own neighbours. */
  | { form: "spokes"; centres: string[] }
  | { form: "matrix"; matrix: GraphMatrix; tones: Record<string, Tone | undefined> }
  | { form: "too-much" }
  | { form: "nothing" }
);

/** With more nodes than this, a graph opens by domain and shows a path alone. */
const LARGE = 45;
/** A neighbourhood with more lines than this is drawn as spokes, which do not cross. */
const CROWDED = 20;
/** More lines than this are a tangle, however they are laid out. */
const TANGLED = 120;

const PATH_ALONE = "Only the path is shown.";

export const isLarge = (whole: Graph, summed: DomainGraph) =>
  !summed.is_small || whole.nodes.length > LARGE;

export const isLit = ({ nodes }: Graph) => nodes.some(({ tone }) => tone);

export function viewOf(whole: Graph, summed: DomainGraph, detail: Detail, focus?: GraphNode): View {
  if (isLit(whole)) return pathView(whole, summed, detail, focus);
  if (focus) return focusedView(whole, summed, detail, focus);
  if (isLarge(whole, summed) && whole.links.length === 0) return { form: "nothing", graph: whole };
  if (detail === "domains") {
    const graph = byDomain(whole, summed);
    const { matrix, is_star } = summed;
    if (is_star) return { form: "spokes", graph, centres: [domainKey(null)] };
    return matrix ? { form: "matrix", graph, matrix, tones: {} } : { form: "lines", graph };
  }
  if (whole.links.length > TANGLED) return { form: "too-much", graph: whole };
  if (!isLarge(whole, summed)) return { form: "lines", graph: whole };
  const graph = only(whole, whole.links, () => false);
  const note =
    graph.nodes.length < whole.nodes.length ? "What has no line is left out." : undefined;
  return { form: "lines", graph, note };
}

function focusedView(whole: Graph, summed: DomainGraph, detail: Detail, focus: GraphNode): View {
  const around = neighbourhood(whole, focus);
  if (around.links.length <= CROWDED) {
    const isOpen = detail === "members" || focus.kind !== "domain";
    return {
      form: "lines",
      graph: isOpen ? around : collapsed(around, (it) => it === focus.owner),
    };
  }
  if (focus.kind !== "domain") return { form: "spokes", graph: around, centres: [focus.id] };
  if (detail === "domains") {
    const graph = neighbourhood(byDomain(whole, summed), focus);
    return { form: "spokes", graph, centres: [focus.id] };
  }
  const ends = new Set(around.links.flatMap(({ from, to }) => [from, to]));
  const own = around.nodes.filter(({ id, owner }) => owner === focus.owner && ends.has(id));
  return { form: "spokes", graph: around, centres: own.map(({ id }) => id) };
}

/** Whatever is in focus, all of the path shows: with a hop missing, its refusal would seem another's. */
function pathView(whole: Graph, summed: DomainGraph, detail: Detail, focus?: GraphNode): View {
  const path = highlightedPart(whole);
  if (summed.matrix && path.links.length > TANGLED / 2) {
    const graph = byDomain(whole, summed);
    return { form: "matrix", graph, matrix: summed.matrix, tones: tonesOfPairs(path) };
  }
  if (!focus) {
    const [part, note] = isLarge(whole, summed) ? [path, PATH_ALONE] : [whole, undefined];
    return {
      form: "lines",
      graph: detail === "members" ? part : collapsed(part, () => false),
      note,
    };
  }
  const around = neighbourhood(whole, focus);
  if (around.links.length > CROWDED) return { form: "lines", graph: path, note: PATH_ALONE };
  const [near, lines] = [new Set(around.nodes), new Set(around.links)];
  const links = whole.links.filter((link) => link.tone || lines.has(link));
  const part = only(whole, links, (node) => !!node.tone || near.has(node));
  const open = new Set<Id | null>([focus.owner, ...path.nodes.map(({ owner }) => owner)]);
  const isOpen = detail === "members" || focus.kind !== "domain";
  return { form: "lines", graph: isOpen ? part : collapsed(part, (owner) => open.has(owner)) };
}

function tonesOfPairs({ nodes, links }: Graph) {
  const owners = new Map(nodes.map(({ id, owner }) => [id, owner]));
  const ownerOf = (id: string) => owners.get(id) ?? null;
  const pairs = groupBy(links, ({ from, to }) => pairKey({ from: ownerOf(from), to: ownerOf(to) }));
  return Object.fromEntries(
    [...pairs].map(([pair, own]) => [pair, strongest(own.map(({ tone }) => tone))]),
  );
}
