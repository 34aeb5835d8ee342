import { UserRound } from "lucide-react";
import { useState } from "react";
import type { Caller, Reach, Target } from "../../backend";
import { Check, SearchBox } from "../../kit/inputs";
import { Empty, Place, Spacer } from "../../kit/layout";
import { type Column, Table } from "../../kit/Table";
import { count, matches } from "../../kit/text";
import { CallerPicker } from "../../shared/access/CallerPicker";
import { tryCall, useDraft } from "../../shared/access/callDraft";
import { ReachMark, useAssumed } from "../../shared/access/ReachMark";
import { DomainMark } from "../../shared/records/DomainMark";
import { AnswerView } from "../../workspace/AnswerView";
import { both, useAsk } from "../../workspace/useAsk";
import { CallInspector } from "./CallInspector";

type Line = Target & { reach: Reach };

const keyOf = ({ service_id, action }: Target) => `${service_id} ${action}`;
const targetOf = ({ service_id, action }: Target) => ({ service: service_id, action });

const COLUMNS: Column<Line>[] = [
  {
    title: "Service",
    width: "3fr",
    cell: ({ domain_id, service }) => (
      <>
        <DomainMark id={domain_id} />
        <span className="clip">{service}</span>
      </>
    ),
  },
  { title: "Action", width: "2fr", cell: ({ action }) => <span className="clip">{action}</span> },
  { title: "Verdict", width: "180px", cell: ({ reach }) => <ReachMark reach={reach} /> },
];

/** What can this user reach? */
export function CallerReach() {
  const { caller } = useDraft();
  return (
    <>
      <div className="question">
        <span className="muted">What can</span>
        <CallerPicker />
        <span className="muted">reach?</span>
      </div>
      {caller ? (
        <Reached caller={caller} />
      ) : (
        <Empty
          icon={UserRound}
          title="Choose a caller"
          text="You will see every action that they may take, through every chain of calls."
        />
      )}
    </>
  );
}

function Reached({ caller }: { caller: Caller }) {
  const [query, setQuery] = useState("");
  const [withDenied, setWithDenied] = useState(false);
  const assumed = useAssumed();
  const [chosen, choose] = useState<string>();
  return (
    <AnswerView asked={both(useAsk("targets", null), useAsk("reach", [caller]))}>
      {([targets, [verdicts = []]]) => {
        const lines = targets.flatMap((target, index) => {
          const reach = verdicts[index];
          return reach ? [{ ...target, reach }] : [];
        });
        const permitted = lines.filter(({ reach }) => reach === "permitted").length;
        const shown = lines.filter(
          ({ reach, service, action }) =>
            (withDenied || reach !== "denied") && matches(query, service, action),
        );
        const selected = shown.find((line) => keyOf(line) === chosen);
        return (
          <Place
            bar={
              <>
                <p className="muted clip" title={assumed}>
                  {permitted.toLocaleString("en")} of {count(lines.length, "action")}. {assumed}
                </p>
                <Spacer />
                <Check checked={withDenied} onChange={setWithDenied}>
                  Denied too
                </Check>
                <SearchBox label="Search actions" value={query} onChange={setQuery} />
              </>
            }
            inspector={selected && <CallInspector draft={{ caller, target: targetOf(selected) }} />}
          >
            <Table
              label="Actions"
              items={shown}
              columns={COLUMNS}
              keyOf={keyOf}
              selected={selected}
              onSelect={(line) => choose(keyOf(line))}
              onOpen={(line) => tryCall({ caller, target: targetOf(line) })}
            />
          </Place>
        );
      }}
    </AnswerView>
  );
}
