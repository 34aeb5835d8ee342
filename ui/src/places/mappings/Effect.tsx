import type { Finding } from "../../backend";
import { Button, Link } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { FailureView } from "../../kit/FailureView";
import { Section } from "../../kit/layout";
import { Notice, Prose } from "../../kit/notices";
import { findingKey, showFinding, useCheck } from "../../shared/findings/findings";
import { Crossings } from "../../shared/records/Crossings";
import { AccessDifferences } from "../../shared/records/EffectView";
import { Working } from "../../workspace/AnswerView";
import { useWorkspace } from "../../workspace/store";
import type { Editor } from "./useEditor";

export function Effect({ editor }: { editor: Editor }) {
  const { answer, stale, failure } = editor.escalations.asked;
  return (
    <div className="effect" aria-live="polite">
      <LastChange asked={editor.effect} />
      {/* Until then, a line that is not red may yet turn so. */}
      {!failure && (stale || !answer) && <Working text="Looking for escalations…" />}
      {failure && <p className="severity-error">Not checked for escalations.</p>}
    </div>
  );
}

/** Who gained or lost access by the latest change, undo included. */
function LastChange({ asked }: { asked: Editor["effect"] }) {
  const { answer: effect, stale, failure } = asked;
  const { revision } = useWorkspace();
  if (failure) return <FailureView {...asked} />;
  if (!stale && !effect) return null;
  const title =
    effect && !stale && effect.edits > 1 ? `last ${effect.edits} changes` : "last change";
  return (
    <section className="stack tight">
      <h3>After the {title}</h3>
      {stale || !effect ? (
        <Working text="Working out who gains or loses…" />
      ) : (
        <div className="stack tight" key={revision}>
          {effect.is_incomplete ? (
            <Notice severity="error">{effect.summary}</Notice>
          ) : (
            <p>{effect.summary}</p>
          )}
          <AccessDifferences changes={effect.changes} />
        </div>
      )}
    </section>
  );
}

/** The escalations that pass through the selected line, or else through any line of the mapping. */
export function Escalations({ editor }: { editor: Editor }) {
  const { asked, through } = editor.escalations;
  if (asked.failure) {
    return (
      <Section>
        <Notice severity="error">
          Not checked for escalations. <Prose text={asked.failure.message} />
        </Notice>
        <Button onClick={asked.retry}>Try again</Button>
      </Section>
    );
  }
  const lines = editor.line ? [editor.line] : editor.lines;
  const unknown = asked.answer?.filter(({ code }) => code === "incomplete") ?? [];
  const findings = [...new Set(lines.flatMap(through)), ...unknown];
  if (findings.length === 0) return null;
  return (
    <div className="answered escalations" aria-busy={asked.stale}>
      <Capped
        items={findings}
        show={(finding, index) => (
          <Escalation key={findingKey(finding)} finding={finding} withLoop={index === 0} />
        )}
      />
    </div>
  );
}

function Escalation({ finding, withLoop }: { finding: Finding; withLoop: boolean }) {
  const listed = useCheck().answer?.findings;
  return (
    <Section>
      <Notice severity="error" text={finding.message}>
        <Link onClick={() => showFinding(finding, listed)}>Open the finding</Link>
      </Notice>
      {withLoop && <Crossings path={finding.paths[0] ?? []} holds={finding.witness?.holds ?? []} />}
    </Section>
  );
}
