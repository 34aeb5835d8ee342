import { Focus, Workflow, X } from "lucide-react";
import { useCallback, useMemo, useState } from "react";
import type { DomainLink, Edges } from "../../backend";
import { Button } from "../../kit/Button";
import { Segmented } from "../../kit/inputs";
import { Empty, Place, Spacer } from "../../kit/layout";
import { Picker } from "../../kit/Picker";
import { NewDomainButton } from "../../shared/records/DomainDialog";
import { DomainMark } from "../../shared/records/DomainMark";
import { AnswerView } from "../../workspace/AnswerView";
import type { GraphKind } from "../../workspace/addresses";
import type { Federation } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";
import { callGraph, delegationGraph } from "./fromEdges";
import { NodeInspector, PathInspector } from "./GraphInspector";
import { type Graph, pairKey } from "./graph";
import { LinksInspector } from "./LinksInspector";
import { type Path, useGraphKind, usePath } from "./usePath";
import { ViewSheet } from "./ViewSheet";
import { type Detail, isLarge, isLit, viewOf } from "./view";
import "./graphs.css";

const KINDS: { value: GraphKind; label: string }[] = [
  { value: "calls", label: "Calls" },
  { value: "delegations", label: "Delegations" },
];

/** A node, or the pairs of domains that a cell or a line sums up. */
type Selection = { node?: string; pairs?: string[] };

export function Graphs() {
  const path = usePath();
  if (useFederation().all("domain").length > 0) return <GraphView path={path} />;
  return (
    <Place bar={<h1>Graphs</h1>}>
      <Empty
        icon={Workflow}
        title="Nothing to draw yet"
        text="The graphs show which service calls which, and how claims pass between domains."
      >
        <NewDomainButton look="primary" />
      </Empty>
    </Place>
  );
}

function GraphView({ path }: { path: Path }) {
  const { kind, highlight } = path;
  const federation = useFederation();
  const asked = useAsk("edges", null);
  const [details, setDetails] = useState<Partial<Record<GraphKind, Detail>>>({});
  const [focusId, setFocusId] = useState<string>();
  const [selection, select] = useState<Selection>({});
  const edges = asked.stale ? undefined : asked.answer;
  const whole = useMemo(() => {
    const plain = edges && graphOf(federation, edges, kind);
    return plain && highlight ? highlight(plain) : plain;
  }, [federation, edges, kind, highlight]);
  const nodes = whole?.nodes ?? [];
  const summed = edges?.[`${kind}_by_domain`];
  const opensWhole = whole && summed && (isLit(whole) || !isLarge(whole, summed));
  const detail = details[kind] ?? (kind === "calls" && opensWhole ? "members" : "domains");
  const focus = nodes.find(({ id }) => id === focusId);
  const view = useMemo(
    () => whole && summed && viewOf(whole, summed, detail, focus),
    [whole, summed, detail, focus],
  );
  const selected = view?.graph.nodes.find(({ id }) => id === selection.node);
  const pairs = new Set(selection.pairs);
  const selectedLinks = summed?.links.filter((link) => pairs.has(pairKey(link))) ?? [];
  const selectNode = useCallback((node: string) => select({ node }), []);
  const selectLinks = useCallback((all: DomainLink[]) => select({ pairs: all.map(pairKey) }), []);
  const focusOn = useCallback((node: string) => {
    setFocusId(node);
    select({ node });
  }, []);
  const choices = () =>
    nodes
      .filter(({ kind }) => kind === "domain" || kind === "member")
      .map(({ id, kind, label, owner }) => ({
        key: id,
        label,
        detail: kind === "domain" ? "domain" : federation.nameOf(owner),
        mark: <DomainMark id={owner} />,
        choose: () => focusOn(id),
      }));
  const focusPicker = (
    <Picker placeholder="Search" choices={choices}>
      <Button icon={Focus}>Focus on…</Button>
    </Picker>
  );
  return (
    <Place
      bar={
        <>
          <h1>Graphs</h1>
          <Segmented
            label="Graph"
            options={KINDS}
            value={kind}
            onChange={(chosen) => useGraphKind.setState(chosen)}
          />
          <Spacer />
          {focus ? (
            <Button
              className="shrinks"
              aria-pressed
              aria-label="Show everything"
              onClick={() => setFocusId(undefined)}
            >
              <span className="clip">Around {focus.label}</span>
              <X />
            </Button>
          ) : (
            focusPicker
          )}
          <Segmented<Detail>
            label="Detail"
            options={[
              { value: "domains", label: "Domains" },
              { value: "members", label: kind === "calls" ? "Services" : "Claims" },
            ]}
            value={detail}
            onChange={(chosen) => setDetails({ ...details, [kind]: chosen })}
          />
        </>
      }
      inspector={
        view && selected ? (
          <NodeInspector
            node={selected}
            graph={view.graph}
            onFocus={() => focusOn(selected.id)}
            onSelectPair={(pair) => select({ pairs: [pair] })}
            onClose={() => select({})}
          />
        ) : whole && selectedLinks.length > 0 ? (
          <LinksInspector
            links={selectedLinks}
            whole={whole}
            onFocus={focusOn}
            onClose={() => select({})}
          />
        ) : (
          <PathInspector path={path} />
        )
      }
    >
      <AnswerView asked={asked}>
        {() =>
          view &&
          summed && (
            <ViewSheet
              {...{ kind, view, summed, focusPicker }}
              selected={selected?.id}
              selectedLink={selectedLinks[0]}
              onSelect={selectNode}
              onSelectLinks={selectLinks}
              onOpen={focusOn}
            />
          )
        }
      </AnswerView>
    </Place>
  );
}

function graphOf(federation: Federation, edges: Edges, kind: GraphKind): Graph {
  return kind === "calls"
    ? callGraph(federation, edges.calls)
    : delegationGraph(federation, edges.delegations);
}
