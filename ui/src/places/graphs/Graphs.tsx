import { Focus, Workflow, X } from "lucide-react";
import { useCallback, useMemo, useState } from "react";
import type { Edges } from "../../backend";
import { Button } from "../../kit/Button";
import { Segmented } from "../../kit/inputs";
import { Empty, Place, Spacer } from "../../kit/layout";
import { Picker } from "../../kit/Picker";
import { count } from "../../kit/text";
import { NewDomainButton } from "../../shared/records/DomainDialog";
import { DomainMark } from "../../shared/records/DomainMark";
import { AnswerView } from "../../workspace/AnswerView";
import type { GraphKind } from "../../workspace/addresses";
import type { Federation } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";
import { callGraph, delegationGraph } from "./fromEdges";
import { NodeInspector, PathInspector } from "./GraphInspector";
import { collapsed, type Graph, type GraphNode, highlightedPart, neighbourhood } from "./graph";
import { type Path, useGraphKind, usePath } from "./usePath";
import { Viewport } from "./Viewport";
import "./graphs.css";

const GRAPHS = {
  calls: {
    title: "Call graph",
    members: "Services",
    caption: "A solid line calls as the requester, a dashed one as itself.",
  },
  delegations: {
    title: "Delegation graph",
    members: "Claims",
    caption: "A solid line stands for rows, a dashed one for an entrusted service.",
  },
};

const KINDS: { value: GraphKind; label: string }[] = [
  { value: "calls", label: "Calls" },
  { value: "delegations", label: "Delegations" },
];

/** With more nodes than this, a graph opens collapsed and shows a path alone. */
const LARGE = 45;
/** More could neither be laid out in time nor read. */
const MOST_DRAWN = 1000;

type Detail = "domains" | "members";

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
  const [selectedId, setSelectedId] = useState<string>();
  const edges = asked.stale ? undefined : asked.answer;
  const whole = useMemo(() => {
    const plain = edges && graphOf(federation, edges, kind);
    return plain && highlight ? highlight(plain) : plain;
  }, [federation, edges, kind, highlight]);
  const nodes = whole?.nodes ?? [];
  const isLarge = nodes.length > LARGE;
  const isHighlighted = nodes.some(({ tone }) => tone);
  const detail =
    details[kind] ?? (kind === "calls" && (!isLarge || isHighlighted) ? "members" : "domains");
  const focus = nodes.find(({ id }) => id === focusId);
  const graph = useMemo(
    () =>
      whole &&
      shown(isLarge && isHighlighted && !focus ? highlightedPart(whole) : whole, detail, focus),
    [whole, isLarge, isHighlighted, detail, focus],
  );
  const selected = graph?.nodes.find(({ id }) => id === selectedId);
  const focusOn = useCallback((id: string) => {
    setFocusId(id);
    setSelectedId(id);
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
  const { title, members, caption } = GRAPHS[kind];
  const size = graph ? graph.nodes.length + graph.links.length : 0;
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
            <Picker placeholder="Search" choices={choices}>
              <Button icon={Focus}>Focus on…</Button>
            </Picker>
          )}
          <Segmented<Detail>
            label="Detail"
            options={[
              { value: "domains", label: "Domains" },
              { value: "members", label: members },
            ]}
            value={detail}
            onChange={(chosen) => setDetails({ ...details, [kind]: chosen })}
          />
        </>
      }
      inspector={
        graph && selected ? (
          <NodeInspector
            node={selected}
            graph={graph}
            onFocus={() => focusOn(selected.id)}
            onClose={() => setSelectedId(undefined)}
          />
        ) : (
          <PathInspector path={path} />
        )
      }
    >
      <AnswerView asked={asked}>
        {() =>
          graph &&
          (size > MOST_DRAWN && graph.nodes.some(({ kind }) => kind !== "domain") ? (
            <Empty
              icon={Focus}
              title="Too much to draw at once"
              text={`This would take ${count(graph.links.length, "line")}. Focus on a domain, or on one of its ${members.toLowerCase()}.`}
            />
          ) : (
            <Viewport
              graph={graph}
              label={title}
              caption={`${isLarge && isHighlighted && !focus ? "Only the path is shown." : "Double-click to focus."} ${caption}`}
              selected={selected?.id}
              onSelect={setSelectedId}
              onOpen={focusOn}
            />
          ))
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

/** What is in focus is always open. */
function shown(graph: Graph, detail: Detail, focus: GraphNode | undefined): Graph {
  const part = focus ? neighbourhood(graph, focus) : graph;
  if (detail === "members" || (focus && focus.kind !== "domain")) return part;
  return collapsed(part, (owner) => owner === focus?.owner);
}
