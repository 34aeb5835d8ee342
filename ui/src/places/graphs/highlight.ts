/** Marks on a graph the path of a decision or of a finding, with the token at each stop. */

import type { Decision, Finding, Hop, Id } from "../../backend";
import {
  attemptOf,
  isAdmitted,
  isFromAnyMember,
  STANDINGS,
  standingOf,
} from "../../shared/access/HopStep";
import { callKey, entrustKey, rowKey, serviceKey } from "./fromEdges";
import {
  domainKey,
  type Graph,
  type GraphLink,
  type GraphNode,
  strongest,
  type Tone,
} from "./graph";

const MOST_CLAIMS = 4;

const toneOf = (hop: Hop): Tone => (isAdmitted(hop) ? "highlighted" : "failed");

function tokenLines(claims: string[]): string[] {
  if (claims.length === 0) return ["no claims"];
  if (claims.length <= MOST_CLAIMS) return claims;
  return [...claims.slice(0, MOST_CLAIMS - 1), `and ${claims.length - MOST_CLAIMS + 1} more`];
}

/** What arrived at a hop, and what it lacked. */
function arrival(hop: Hop): string[] {
  const attempt = attemptOf(hop);
  if (!attempt) return ["no open route"];
  const token = attempt.is_followed ? tokenLines(attempt.token) : ["its own claims are not known"];
  return [...token, ...attempt.missing.map((text) => `lacks ${text}`)];
}

const hopTitle = (hop: Hop, index: number) =>
  `Hop ${index + 1}: ${STANDINGS[standingOf(hop)].text.toLowerCase()}`;

class PathMarks {
  private readonly tones = new Map<string, Tone | undefined>();
  private readonly notes = new Map<string, string[]>();
  private readonly tokens: GraphNode[] = [];
  readonly links: GraphLink[] = [];

  /** Highlights a node or the links of an item. */
  mark(key: string, tone: Tone = "highlighted", notes: string[] = []) {
    this.tones.set(key, strongest([this.tones.get(key), tone]));
    this.notes.set(key, [...(this.notes.get(key) ?? []), ...notes]);
  }

  token(owner: Id | null, label: string, lines: string[], tone: Tone = "highlighted"): string {
    const id = `token ${this.tokens.length}`;
    this.tokens.push({ id, kind: "token", owner, label, lines, tone });
    return id;
  }

  on(graph: Graph): Graph {
    const links = graph.links.map((link) => ({ ...link, tone: this.tones.get(link.item) }));
    const ends = new Set(links.flatMap(({ from, to, tone }) => (tone ? [from, to] : [])));
    const nodes = graph.nodes.map((node) => ({
      ...node,
      tone: this.tones.get(node.id) ?? (ends.has(node.id) ? "highlighted" : undefined),
      lines: [...node.lines, ...(this.notes.get(node.id) ?? [])],
    }));
    // A federation that no row reaches is not drawn.
    const owners = new Set(nodes.map(({ owner }) => owner));
    const tokens = this.tokens.filter(({ owner }) => owners.has(owner));
    return { nodes: [...nodes, ...tokens], links: [...links, ...this.links] };
  }
}

export function highlightCalls(graph: Graph, { hops }: Decision, caller: string): Graph {
  const marks = new PathMarks();
  hops.forEach((hop, index) => {
    const [to, tone] = [serviceKey(hop.service_id), toneOf(hop)];
    if (hop.repeats === null) marks.mark(to, tone, [hopTitle(hop, index), ...arrival(hop)]);
    const parent = hop.parent === null ? undefined : hops[hop.parent];
    if (parent && hop.as) {
      marks.mark(callKey(parent.service_id, hop.service_id, hop.as), tone);
      return;
    }
    // Any member has no box of its own, so it stands at the provider's door.
    const home = isFromAnyMember(hop) ? hop.domain_id : hop.from_id;
    const from = marks.token(home, caller, tokenLines(hop.token));
    const label = attemptOf(hop)?.route ?? "no route";
    marks.links.push({ from, to, item: "first hop", noun: "call", count: 1, label, tone });
  });
  return marks.on(graph);
}

export function highlightDelegations(graph: Graph, decision: Decision, caller: string): Graph {
  const marks = new PathMarks();
  for (const { id } of decision.derived_by) marks.mark(rowKey(id));
  decision.hops.forEach((hop, index) => {
    if (hop.repeats !== null) return;
    const attempt = attemptOf(hop);
    const home = isFromAnyMember(hop) ? null : hop.from_id;
    if (index === 0) marks.token(home, caller, tokenLines(hop.token));
    if (attempt?.federated) marks.token(null, `Hop ${index + 1}`, tokenLines(attempt.federated));
    if (attempt?.route === "entrusted") {
      marks.mark(entrustKey(hop.from_id, hop.service_id), toneOf(hop));
    }
    for (const { id } of attempt?.rows ?? []) marks.mark(rowKey(id));
    marks.token(hop.domain_id, hopTitle(hop, index), [hop.service, ...arrival(hop)], toneOf(hop));
  });
  return marks.on(graph);
}

/** For a finding that is not one call: its crossings, its rows, or the members of its cycle. */
export function highlightFinding(graph: Graph, finding: Finding): Graph {
  const marks = new PathMarks();
  const { paths, rows, records, witness, key, code } = finding;
  for (const { id } of rows) marks.mark(rowKey(id));
  for (const path of paths) {
    path.forEach(({ from_id, to_id, federated, token }, index) => {
      const isLast = index === path.length - 1;
      if (index === 0) marks.token(from_id, "Starts with", tokenLines(witness?.holds ?? []));
      if (federated) marks.token(null, `Crossing ${index + 1}`, tokenLines(federated));
      const label = isLast ? "Ends with" : `After crossing ${index + 1}`;
      marks.token(to_id, label, tokenLines(token), isLast ? "failed" : "highlighted");
    });
  }
  if (code === "call-cycle" || code === "delegation-cycle") {
    const keyOf = code === "call-cycle" ? serviceKey : domainKey;
    const members = new Set(records.map(keyOf));
    const homes = new Map(graph.nodes.map(({ id, owner }) => [id, domainKey(owner)]));
    for (const link of graph.links) {
      const [from = "", to = ""] = [link.from, link.to].map((end) =>
        code === "call-cycle" ? end : homes.get(end),
      );
      const crosses = code === "call-cycle" || from !== to;
      if (crosses && members.has(from) && members.has(to)) marks.mark(link.item);
    }
  } else if (key.service !== null) {
    marks.mark(serviceKey(key.service), "failed");
  }
  return marks.on(graph);
}
