/** The two graphs in full detail, from the core's edges. */
import type { CallAs, CallEdge, Condition, DelegationEdge, DomainGraph, Id } from "../../backend";
import { groupBy } from "../../kit/collections";
import { count } from "../../kit/text";
import type { Federation, Stored } from "../../workspace/federation";
import { asCondition } from "../../workspace/terms";
import { domainKey, type Graph, type GraphLink, type GraphNode, pairKey } from "./graph";

export const serviceKey = (service: Id) => `service ${service}`;
export const callKey = (from: Id, to: Id, as: CallAs) => `call ${from} ${to} ${as}`;
export const rowKey = (row: Id) => `row ${row}`;
export const entrustKey = (from: Id | null, service: Id) => `entrust ${from} ${service}`;

function domainNode(federation: Federation, owner: Id | null, detail: string): GraphNode {
  const label = federation.nameOf(owner);
  const record = owner ?? undefined;
  return { id: domainKey(owner), kind: "domain", owner, label, lines: [detail], record };
}

export function callGraph(federation: Federation, edges: CallEdge[]): Graph {
  const services = federation.all("service");
  const offered = groupBy(services, ({ domain }) => domain);
  const nodes = [
    ...federation
      .all("domain")
      .map(({ id }) => domainNode(federation, id, count(offered.get(id)?.length ?? 0, "service"))),
    ...services.map(
      ({ id, domain, name }): GraphNode => ({
        id: serviceKey(id),
        kind: "member",
        owner: domain,
        label: name,
        lines: [],
        record: id,
      }),
    ),
  ];
  // Calls of different actions of one service take the same routes, so they share a line.
  const links = new Map<string, GraphLink>();
  for (const { from, to, as, routes } of edges) {
    const item = callKey(from, to, as);
    links.set(item, {
      from: serviceKey(from),
      to: serviceKey(to),
      item,
      noun: "call",
      label: `${routes.join(" or ") || "no route"} · as ${as}`,
      count: (links.get(item)?.count ?? 0) + 1,
      dashed: as === "self",
      broken: routes.length === 0,
      record: from,
    });
  }
  return { nodes, links: [...links.values()] };
}

/** The domains of a graph, with the core's sums for links. */
export function byDomain(whole: Graph, { links }: DomainGraph): Graph {
  const within = new Map(
    links.filter(({ from, to }) => from === to).map((it) => [it.from, it.text]),
  );
  const domains = whole.nodes.filter(({ kind }) => kind === "domain");
  return {
    nodes: domains.map((node) => {
      const own = within.get(node.owner);
      return own ? { ...node, lines: [...node.lines, `${own} within`] } : node;
    }),
    links: links
      .filter(({ from, to }) => from !== to)
      .map((link) => ({
        from: domainKey(link.from),
        to: domainKey(link.to),
        item: pairKey(link),
        noun: "link",
        label: link.text,
        count: link.count,
        isSummed: true,
        dashed: link.is_dashed,
        broken: link.is_broken,
      })),
  };
}

export function delegationGraph(federation: Federation, edges: DelegationEdge[]): Graph {
  const nodes = new Map<string, GraphNode>();
  const links: GraphLink[] = [];
  const put = (node: GraphNode) => nodes.set(node.id, node) && node.id;
  if (edges.some(({ agreement }) => agreement === null)) {
    put(domainNode(federation, null, "the federation"));
  }
  for (const { id } of federation.all("domain")) {
    put(domainNode(federation, id, count(federation.attributesOf(id).length, "attribute")));
  }
  const claim = (owner: Id | null, condition: Condition) =>
    put({
      id: `claim ${condition.attribute} ${federation.conditionText(condition)}`,
      kind: "member",
      owner,
      label: federation.conditionText(condition),
      lines: [],
      record: condition.attribute,
    });

  function drawRow({ id, table, when, grant }: Stored<"row">) {
    const [source, target] = federation.vocabularies(table);
    const line = { item: rowKey(id), noun: "row", label: "", count: 1, record: id };
    const conditions = when.map((condition) => claim(source, condition));
    let [from] = conditions;
    if (from === undefined || conditions.length > 1) {
      const label = from === undefined ? "always" : "and";
      from = put({ id: rowKey(id), kind: "junction", owner: source, label, lines: [], record: id });
      links.push(...conditions.map((condition) => ({ ...line, from: condition, to: rowKey(id) })));
    }
    links.push({ ...line, from, to: claim(target, asCondition(grant)) });
  }

  const crossing = new Set(edges.flatMap(({ rows }) => rows));
  for (const row of federation.all("row")) {
    if (crossing.has(row.id) || row.table.kind === "derive") drawRow(row);
  }
  for (const { from, to, entrusts, agreement } of edges) {
    for (const service of entrusts) {
      links.push({
        from: domainKey(from),
        to: domainKey(to),
        item: entrustKey(from, service),
        noun: "entrusted service",
        label: `decides for ${federation.get("service", service)?.name}`,
        count: 1,
        dashed: true,
        record: agreement ?? undefined,
      });
    }
  }
  return { nodes: [...nodes.values()], links };
}
