import { Minus, Pencil, Plus } from "lucide-react";
import type { RecordChange, Stretch } from "../../backend";
import { Capped } from "../../kit/Capped";
import { Section } from "../../kit/layout";
import { Prose } from "../../kit/notices";
import { count } from "../../kit/text";
import { EffectView } from "../../shared/access/EffectView";
import { AnswerView } from "../../workspace/AnswerView";
import { useAsk } from "../../workspace/useAsk";

const ICONS = { added: Plus, changed: Pencil, removed: Minus };

/** Two states compared, record by record and by who gets in. */
export function Differences({ stretch }: { stretch: Stretch }) {
  const records = useAsk("stretch_records", stretch);
  const effect = useAsk("stretch_effect", stretch);
  return (
    <div className="differences">
      <AnswerView asked={records}>{(changes) => <RecordChanges changes={changes} />}</AnswerView>
      {records.answer?.length !== 0 && !records.failure && <EffectView asked={effect} />}
    </div>
  );
}

export function RecordChanges({ changes }: { changes: RecordChange[] }) {
  const title =
    changes.length > 0
      ? count(changes.length, "record differs", "records differ")
      : "No record differs";
  return (
    <Section title={title}>
      <Capped items={changes} show={(change) => <Record key={change.id} change={change} />} />
    </Section>
  );
}

function Record({ change: { kind, text, fields } }: { change: RecordChange }) {
  const Icon = ICONS[kind];
  return (
    <div className={`record-change ${kind}`}>
      <Icon role="img" aria-label={kind} />
      <div className="stack tight grow">
        <Prose text={text} />
        {fields.map(({ field, before, after }) => (
          <p key={field}>
            <span className="faint">{field}: </span>
            {before && <del>{before}</del>} {after && <ins>{after}</ins>}
          </p>
        ))}
      </div>
    </div>
  );
}
