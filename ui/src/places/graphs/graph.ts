/** What a graph shows, before it is laid out, and the ways to show less of it. */
import type { Id } from "../../backend";
import { groupBy } from "../../kit/collections";
import { count } from "../../kit/text";

/** Part of the path that is shown, or where that path fails. */
export type Tone = "highlighted" | "failed";

export interface GraphNode {
  id: string;
  /** An open domain holds the other nodes of its owner. A token is a note on the path. */
  kind: "domain" | "member" | "junction" | "token";
  /** `null` for the federation. */
  owner: Id | null;
  label: string;
  lines: string[];
  record?: Id;
  tone?: Tone;
}

export interface GraphLink {
  from: string;
  to: string;
  /** The call, row or entrusted service that it draws. A row with several conditions has several. */
  item: string;
  noun: string;
  label: string;
  /** How many calls, rows or entrusted services it stands for. */
  count: number;
  /** Whether it is drawn as wide as its count. */
  isSummed?: boolean;
  dashed?: boolean;
  /** A call that has no route. */
  broken?: boolean;
  record?: Id;
  tone?: Tone;
}

export interface Graph {
  nodes: GraphNode[];
  links: GraphLink[];
}

const INDENT = "\u00a0".repeat(3);

export const domainKey = (owner: Id | null) => `domain ${owner}`;

export const pairKey = ({ from, to }: { from: Id | null; to: Id | null }) => `${from} ${to}`;

export function strongest(tones: (Tone | undefined)[]): Tone | undefined {
  return tones.includes("failed") ? "failed" : tones.find(Boolean);
}

/** The given links and nodes, with the domains and ends that they need. */
export function only(graph: Graph, links: GraphLink[], keeps: (node: GraphNode) => boolean): Graph {
  const ends = new Set(links.flatMap(({ from, to }) => [from, to]));
  const kept = new Set(graph.nodes.filter((node) => ends.has(node.id) || keeps(node)));
  const owners = new Set([...kept].map(({ owner }) => owner));
  const isNeeded = (node: GraphNode) => node.kind === "domain" && owners.has(node.owner);
  return { nodes: graph.nodes.filter((node) => kept.has(node) || isNeeded(node)), links };
}

export function highlightedPart(graph: Graph): Graph {
  const links = graph.links.filter(({ tone }) => tone);
  return only(graph, links, ({ tone }) => !!tone);
}

/** A node, or all of a domain's, with what leads to and from it. */
export function neighbourhood(graph: Graph, focus: GraphNode): Graph {
  const isInside = (node: GraphNode) =>
    focus.kind === "domain" ? node.owner === focus.owner : node.id === focus.id;
  const inside = new Set(graph.nodes.filter(isInside).map(({ id }) => id));
  const touching = graph.links.filter(({ from, to }) => inside.has(from) || inside.has(to));
  const items = new Set(touching.map(({ item }) => item));
  const links = graph.links.filter(({ item }) => items.has(item));
  return only(graph, links, isInside);
}

/** Folds each closed domain into one node, and the links that then coincide into one. */
export function collapsed(graph: Graph, isOpen: (owner: Id | null) => boolean): Graph {
  const members = groupBy(graph.nodes, ({ owner }) => owner);
  const folded = new Map(
    graph.nodes.flatMap(({ id, owner }) => (isOpen(owner) ? [] : [[id, domainKey(owner)]])),
  );
  const nodes = graph.nodes.flatMap((node) => {
    if (isOpen(node.owner)) return node;
    if (node.kind !== "domain") return [];
    const own = members.get(node.owner) ?? [];
    const notes = own.flatMap(({ kind, label, lines }) =>
      kind === "token" ? [`${label}:`, ...lines.map((line) => INDENT + line)] : [],
    );
    return {
      ...node,
      lines: notes.length > 0 ? notes : node.lines,
      tone: strongest(own.map((one) => one.tone)),
    };
  });
  const isWhole = ({ from, to }: GraphLink) => !folded.has(from) && !folded.has(to);
  const moved = graph.links
    .filter((link) => !isWhole(link))
    .map((link) => ({
      ...link,
      from: folded.get(link.from) ?? link.from,
      to: folded.get(link.to) ?? link.to,
    }))
    .filter(({ from, to }) => from !== to);
  const bundles = groupBy(moved, ({ from, to }) => JSON.stringify([from, to]));
  return {
    nodes,
    links: [...graph.links.filter(isWhole), ...[...bundles.values()].flatMap(bundle)],
  };
}

function bundle(links: GraphLink[]): GraphLink[] {
  const [first] = links;
  if (!first || (links.length === 1 && first.label)) return links;
  const items = [...new Map(links.map((link) => [link.item, link])).values()];
  const sum = (alike: GraphLink[]) => alike.reduce((total, link) => total + link.count, 0);
  const counts = [...groupBy(items, ({ noun }) => noun)].map(([noun, alike]) =>
    count(sum(alike), noun),
  );
  const broken = sum(items.filter((link) => link.broken));
  return [
    {
      ...first,
      label: [...counts, ...(broken > 0 ? [`${broken} with no route`] : [])].join(", "),
      count: sum(items),
      broken: broken > 0,
      dashed: links.every(({ dashed }) => dashed),
      tone: strongest(links.map(({ tone }) => tone)),
    },
  ];
}
