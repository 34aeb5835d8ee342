import { RotateCcw } from "lucide-react";
import { useState } from "react";
import { call, type HistoryMatch } from "../../backend";
import { Button } from "../../kit/Button";
import { DialogButton } from "../../kit/Dialog";
import { Field, Input, Segmented } from "../../kit/inputs";
import { Inspector, Section } from "../../kit/layout";
import { Refusal } from "../../kit/notices";
import { timeText } from "../../kit/time";
import { useAttempt } from "../../kit/useAttempt";
import { useWorkspace } from "../../workspace/store";
import { Differences } from "./Differences";
import { ReturnDialog } from "./ReturnDialog";

export type Span = "entry" | "since";

const SPANS: { value: Span; label: string }[] = [
  { value: "entry", label: "What it changed" },
  { value: "since", label: "Compare with now" },
];

const PREFIXES = { create: "", edit: "", undo: "Undo: ", redo: "Redo: " };

interface Props {
  entry: HistoryMatch;
  span: Span;
  onSpan: (span: Span) => void;
  onReason: () => unknown;
  onReturned: () => void;
}

export function EntryInspector({ entry, span, onSpan, onReason, onReturned }: Props) {
  const { revision, action, summary, author, at, reason } = entry;
  const isLatest = useWorkspace().entry === revision;
  return (
    <Inspector
      title={`Entry ${revision}`}
      tools={
        <DialogButton
          icon={RotateCcw}
          disabled={isLatest}
          title={isLatest ? "This is the present state" : undefined}
          dialog={<ReturnDialog entry={entry} onReturned={onReturned} />}
        >
          Return to this point…
        </DialogButton>
      }
    >
      <Section>
        <div className="stack tight">
          <strong>{PREFIXES[action] + summary}</strong>
          <span className="muted" title={at}>
            {author}, {timeText(at)}
          </span>
        </div>
        <Field label="Why">
          {reason ? (
            <p className="why">{reason}</p>
          ) : (
            <ReasonForm entry={revision} onGiven={onReason} />
          )}
        </Field>
        <Segmented label="Compare" options={SPANS} value={span} onChange={onSpan} />
      </Section>
      {span === "entry" && action === "create" ? (
        <Section>
          <p className="faint">The workspace began here.</p>
        </Section>
      ) : (
        <Differences stretch={{ kind: span, entry: revision }} />
      )}
    </Inspector>
  );
}

/** A reason cannot be changed, so leaving the field does not save it, as it does elsewhere. */
function ReasonForm({ entry, onGiven }: { entry: number; onGiven: () => unknown }) {
  const [typed, setTyped] = useState("");
  const { attempt, busy, failure } = useAttempt();
  return (
    <form
      className="stack tight"
      onSubmit={(event) => {
        event.preventDefault();
        if (busy || !typed.trim()) return;
        void attempt(() => call("give_reason", [entry, typed]).then(onGiven));
      }}
    >
      <div className="row">
        <Input label="Why" placeholder="Give a reason…" value={typed} onChange={setTyped} />
        {typed.trim() && <Button type="submit">Record</Button>}
      </div>
      {typed.trim() && <span className="help">Once recorded, it cannot be changed.</span>}
      <Refusal failure={failure} />
    </form>
  );
}
