import { ArrowLeft, ArrowRight, ArrowUpRight, Focus, X } from "lucide-react";
import type { Finding } from "../../backend";
import { Button, EntryButton, IconButton } from "../../kit/Button";
import { Inspector, ListSection, Section } from "../../kit/layout";
import { Picker } from "../../kit/Picker";
import { CallFields } from "../../shared/access/CallFields";
import { useDraft } from "../../shared/access/callDraft";
import { Explained } from "../../shared/access/Explanation";
import { FindingDetails } from "../../shared/findings/FindingDetails";
import { FINDING_TITLES, findingKey } from "../../shared/findings/findings";
import { findingChoice, useFindingChoices } from "../../shared/findings/search";
import { DomainMark } from "../../shared/records/DomainMark";
import { AnswerView } from "../../workspace/AnswerView";
import { navigate, reveal } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import type { Graph, GraphNode } from "./graph";
import type { Path } from "./usePath";

export function PathInspector({ path: { check, finding, trial, kind } }: { path: Path }) {
  const federation = useFederation();
  const draft = useDraft();
  const findings = check.answer?.findings ?? [];
  const choose = (found: Finding) =>
    navigate({ place: "graphs", finding: findingKey(found), graph: undefined });
  // Those at hand answer at once, so that Enter need not wait for the search.
  const choices = () => findings.map((found) => findingChoice(found, choose));
  const searched = useFindingChoices(choose);
  const listed = new Set(choices().map(({ key }) => key));
  const further = { ...searched, choices: searched.choices.filter(({ key }) => !listed.has(key)) };
  const circumstances = [
    ...(draft.at ? [`at ${draft.at}`] : []),
    ...(draft.with ?? []).map((claim) => `with ${federation.termText(claim)}`),
  ];
  const clear = () => navigate({ place: "graphs", draft: {}, graph: kind });
  return (
    <Inspector
      title={finding ? FINDING_TITLES[finding.code] : "Highlight a path"}
      tools={
        <>
          {findings.length > 0 && (
            <Picker placeholder="Find a finding" choices={choices} further={further}>
              <Button look="quiet">Findings…</Button>
            </Picker>
          )}
          {(finding || draft.caller || draft.target) && (
            <IconButton icon={X} label="Clear the path" onClick={clear} />
          )}
        </>
      }
    >
      {finding ? (
        <AnswerView asked={check}>{() => <FindingDetails finding={finding} />}</AnswerView>
      ) : (
        <>
          <Section>
            <CallFields />
            {circumstances.length > 0 && <p className="help">Tried {circumstances.join(", ")}.</p>}
            {!trial && (
              <p className="help">
                Choose a caller and a service, or a finding, to see the token at each hop.
              </p>
            )}
          </Section>
          {trial && <Explained trial={trial} />}
        </>
      )}
    </Inspector>
  );
}

interface NodeInspectorProps {
  node: GraphNode;
  graph: Graph;
  onFocus: () => void;
  /** For a line between domains, which stands for no one record. */
  onSelectPair: (pair: string) => void;
  onClose: () => void;
}

export function NodeInspector({ node, graph, onFocus, onSelectPair, onClose }: NodeInspectorProps) {
  const federation = useFederation();
  const { id, record } = node;
  const links = graph.links
    .filter(({ from, to }) => from === id || to === id)
    .sort((a, b) => Number(a.from === id) - Number(b.from === id) || b.count - a.count);
  return (
    <Inspector
      title={node.label}
      tools={<IconButton icon={X} label="Deselect" onClick={onClose} />}
    >
      <Section>
        {node.lines.length > 0 && <p className="muted lines">{node.lines.join("\n")}</p>}
        <div className="row">
          <Button icon={Focus} onClick={onFocus}>
            Focus
          </Button>
          {record !== undefined && (
            <Button icon={ArrowUpRight} onClick={() => reveal(record)}>
              Open
            </Button>
          )}
        </div>
      </Section>
      <ListSection
        title="Lines"
        items={links}
        show={({ from, to, item, label, record, isSummed }, index) => {
          const other = graph.nodes.find((end) => end.id === (from === id ? to : from));
          const isAbroad = other && other.kind !== "domain" && other.owner !== node.owner;
          const Arrow = from === id ? ArrowRight : ArrowLeft;
          return (
            <EntryButton
              key={index}
              onClick={() =>
                isSummed ? onSelectPair(item) : record !== undefined && reveal(record)
              }
            >
              <Arrow className="faint" role="img" aria-label={from === id ? "to" : "from"} />
              <DomainMark id={other?.owner ?? null} />
              <span>
                {isAbroad && `${federation.nameOf(other.owner)}/`}
                {other?.label} <span className="faint">{label}</span>
              </span>
            </EntryButton>
          );
        }}
      />
    </Inspector>
  );
}
