import type { ReactNode } from "react";
import type { AccessChange, EditEffect, Finding, FindingTally } from "../../backend";
import { Capped } from "../../kit/Capped";
import { Section } from "../../kit/layout";
import { Notice, Notices, ProseList } from "../../kit/notices";
import { count } from "../../kit/text";
import { AnswerView } from "../../workspace/AnswerView";
import type { Asked } from "../../workspace/useAsk";
import { Crossings } from "./Crossings";
import { RecordChanges } from "./RecordChanges";

interface EffectViewProps {
  asked: Asked<EditEffect>;
  /** Where the same records are on screen already. */
  withoutRecords?: boolean;
}

/** All that an edit would do, or did. What could do harm comes first. */
export function EffectView({ asked, withoutRecords }: EffectViewProps) {
  return (
    <AnswerView asked={asked}>
      {(effect) => (
        <>
          <AccessEffect effect={effect} />
          {!withoutRecords && <RecordChanges changes={effect.records} />}
          <FindingsEffect effect={effect} />
          <Section title="Effect on promoted contracts">
            {effect.contracts.length === 0 && <p className="faint">None changes.</p>}
            <ProseList texts={[...effect.publications, ...effect.contracts]} />
          </Section>
        </>
      )}
    </AnswerView>
  );
}

function AccessEffect({ effect }: { effect: EditEffect }) {
  const { access, escalations, warnings, unseen } = effect;
  return (
    <Section title="Effect on access">
      {escalations[0] && <Escalation finding={escalations[0]} />}
      <Folded noun="more escalation" items={escalations.slice(1)} isAlarming>
        {(finding) => <Escalation finding={finding} />}
      </Folded>
      {access.changes.some(({ verdict }) => verdict === "incomplete") ? (
        <Notice severity="error">{access.summary}</Notice>
      ) : (
        <p className="access-summary">{access.summary}</p>
      )}
      <Notices severity="warning" texts={[...warnings, ...unseen]} />
      <AccessDifferences changes={access.changes} />
      <Folded noun="change for listed users" plural="changes for listed users" items={access.users}>
        {({ user, gained, action, service }) => (
          <p>
            <strong>{user}</strong> {gained ? "gains" : "loses"} {action} of {service}
          </p>
        )}
      </Folded>
      <Folded
        noun="change that may matter besides"
        plural="changes that may matter besides"
        items={access.other.filter(({ message }) => !access.summary.includes(message))}
      >
        {({ message }) => <Notice severity="note" text={message} />}
      </Folded>
    </Section>
  );
}

const total = ({ errors, warnings, notes }: FindingTally) => errors + warnings + notes;

function FindingsEffect({ effect: { opened, ended } }: { effect: EditEffect }) {
  // The escalations are shown above, so only another error is worth unfolding for.
  const isOpen = opened.listed.some((it) => it.severity === "error" && it.code !== "escalation");
  return (
    <Section title="Effect on findings">
      {total(opened) + total(ended) === 0 && <p className="faint">None opens or ends.</p>}
      <Tally verb="Opens" tally={opened} isOpen={isOpen} />
      <Tally verb="Ends" tally={ended} />
    </Section>
  );
}

function Tally({ verb, tally, isOpen }: { verb: string; tally: FindingTally; isOpen?: boolean }) {
  if (total(tally) === 0) return null;
  const numbers = { error: tally.errors, warning: tally.warnings, note: tally.notes };
  const parts = Object.entries(numbers).flatMap(([noun, n]) => (n > 0 ? [count(n, noun)] : []));
  const unlisted = total(tally) - tally.listed.length;
  return (
    <details open={isOpen}>
      <summary className={isOpen ? "severity-error" : "muted"}>
        {verb} {parts.join(", ")}
      </summary>
      <div className="stack">
        <Capped
          items={tally.listed}
          show={({ severity, message }, index) => (
            <Notice key={index} severity={severity} text={message} />
          )}
        />
        {unlisted > 0 && <p className="faint">And {count(unlisted, "more", "more")} like these.</p>}
      </div>
    </details>
  );
}

function Escalation({ finding: { message, paths, witness } }: { finding: Finding }) {
  const [path] = paths;
  return (
    <>
      <Notice severity="error" text={message} />
      {path && (
        <details>
          <summary className="muted">The loop</summary>
          <Crossings path={path} holds={witness?.holds ?? []} />
        </details>
      )}
    </>
  );
}

interface FoldedProps<T> {
  noun: string;
  plural?: string;
  items: T[];
  isAlarming?: boolean;
  children: (item: T) => ReactNode;
}

function Folded<T>({ noun, plural, items, isAlarming, children }: FoldedProps<T>) {
  if (items.length === 0) return null;
  return (
    <details>
      <summary className={isAlarming ? "severity-error" : "muted"}>
        {count(items.length, noun, plural)}
      </summary>
      <div className="stack">
        <Capped items={items} show={(item, index) => <div key={index}>{children(item)}</div>} />
      </div>
    </details>
  );
}

export function AccessDifferences({ changes }: { changes: AccessChange[] }) {
  return (
    <Folded noun="difference" items={changes}>
      {({ origin, service, action, gained, lost }) => (
        <div className="stack tight">
          <strong>
            {service} · {action}
          </strong>
          {gained && <span className="muted">Gained by {gained.text}</span>}
          {lost && <span className="muted">Lost by {lost.text}</span>}
          {!gained && !lost && (
            <span className="severity-error">
              Not known for {origin === "*" ? "any member" : origin}
            </span>
          )}
        </div>
      )}
    </Folded>
  );
}
