import { expect, test } from "vitest";
import type { DomainGraph } from "../../backend";
import { domainKey, type Graph, type GraphLink, type GraphNode, type Tone } from "./graph";
import { viewOf } from "./view";

const SMALL: DomainGraph = { is_small: true, is_star: false, links: [], weights: [], matrix: null };

const node = (id: string, owner: number, tone?: Tone): GraphNode => {
  const kind = id.startsWith("domain") ? "domain" : "member";
  return { id, kind, owner, label: id, lines: [], tone };
};
const call = (from: string, to: string, tone?: Tone): GraphLink => ({
  ...{ from, to, tone },
  ...{ item: `${from} ${to}`, noun: "call", label: "", count: 1 },
});

/** `card` is refused at `grant`, which `totals` calls too. So do as many `others`. */
function refusal(others: number): Graph {
  const more = Array.from({ length: others }, (_, number) => node(`other ${number}`, 3));
  return {
    nodes: [
      ...[1, 2, 3].map((owner) => node(domainKey(owner), owner)),
      node("card", 1, "highlighted"),
      node("grant", 2, "failed"),
      node("totals", 3),
      ...more,
    ],
    links: [
      call("card", "grant", "failed"),
      call("totals", "grant"),
      ...more.map(({ id }) => call(id, "grant")),
    ],
  };
}

test("no focus hides the caller on a lit path", () => {
  for (const whole of [refusal(0), refusal(30)]) {
    for (const focus of whole.nodes) {
      for (const detail of ["domains", "members"] as const) {
        const { links } = viewOf(whole, SMALL, detail, focus).graph;
        const failed = links.filter(({ tone }) => tone === "failed");
        expect(failed, focus.id).toMatchObject([{ from: "card", to: "grant" }]);
      }
    }
  }
});
