import { Minus, Pencil, Plus } from "lucide-react";
import type { RecordChange } from "../../backend";
import { Capped } from "../../kit/Capped";
import { Section } from "../../kit/layout";
import { Prose } from "../../kit/notices";
import { count } from "../../kit/text";
import "./effect.css";

const ICONS = { added: Plus, changed: Pencil, removed: Minus };

export function RecordChanges({ changes }: { changes: RecordChange[] }) {
  const title =
    changes.length > 0
      ? count(changes.length, "record differs", "records differ")
      : "No record differs";
  return (
    <Section title={title}>
      <Capped
        items={changes}
        show={(change, index) => <RecordChangeLine key={index} change={change} />}
      />
    </Section>
  );
}

export function RecordChangeLine({ change: { kind, text, fields } }: { change: RecordChange }) {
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
