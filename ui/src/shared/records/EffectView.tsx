import type { ReactNode } from "react";
import type { AccessChange, EditEffect, Finding, FindingTally } from "../../backend";
import { Capped } from "../../kit/Capped";
import { Section } from "../../kit/layout";
import { Notice, Notices, ProseList } from "../../kit/notices";
import { count } from "../../kit/text";
import { AnswerView } from "../../workspace/AnswerView";
import type { Asked } from "../../workspace/useAsk";
import { Crossings } from "./Crossings";
import { RecordChangeLine, RecordChanges } from "./RecordChanges";

interface EffectViewProps {
  asked: Asked<EditEffect>;
  /** `folded` or `none` where the screen lists the change in words of its own. */
  records?: "listed" | "folded" | "none";
}

/** All that an edit would do, or did. What could do harm comes first. */
export function EffectView({ asked, records = "listed" }: EffectViewProps) {
  return (
    <AnswerView asked={asked}>
      {(effect) => (
        <>
          <AccessEffect effect={effect}>
            {records === "folded" && (
              <Folded noun="record differs" plural="records differ" items={effect.records}>
                {(change) => <RecordChangeLine change={change} />}
              </Folded>
            )}
          </AccessEffect>
          {opensErrors(effect) && <FindingsEffect effect={effect} />}
          {records === "listed" && effect.records.length > 0 && (
            <RecordChanges changes={effect.records} />
          )}
          {!opensErrors(effect) && <FindingsEffect effect={effect} />}
          {contractTexts(effect).length > 0 && (
            <Section title="Effect on promoted contracts">
              <ProseList texts={contractTexts(effect)} />
            </Section>
          )}
        </>
      )}
    </AnswerView>
  );
}

const contractTexts = ({ publications, contracts }: EditEffect) => [...publications, ...contracts];

const total = ({ errors, warnings, notes }: FindingTally) => errors + warnings + notes;

/** What has no section, since nothing becomes of it. */
function Untouched({ effect }: { effect: EditEffect }) {
  const sentences = [
    total(effect.opened) + total(effect.ended) === 0 && "No finding opens or ends.",
    contractTexts(effect).length === 0 && "No promoted contract changes.",
  ].filter(Boolean);
  return sentences.length > 0 && <p className="faint">{sentences.join(" ")}</p>;
}

function AccessEffect({ effect, children }: { effect: EditEffect; children: ReactNode }) {
  const { access, who, escalations, warnings, unseen } = effect;
  return (
    <Section title="Effect on access">
      {escalations[0] && <Escalation finding={escalations[0]} />}
      <Folded noun="more escalation" items={escalations.slice(1)} isAlarming>
        {(finding) => <Escalation finding={finding} />}
      </Folded>
      {access.changes.some(({ verdict }) => verdict === "incomplete") ? (
        <Notice severity="error">{who}</Notice>
      ) : (
        <p className="access-summary">{who}</p>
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
        items={access.other.filter(({ message }) => !who.includes(message))}
        // With no verdict these are all that there is, and the sentence above has only the first.
        isOpen={access.changes.length + access.users.length === 0}
      >
        {({ message }) => <Notice severity="note" text={message} />}
      </Folded>
      {children}
      <Untouched effect={effect} />
    </Section>
  );
}

/** Besides escalations, which are shown first of all. */
const opensErrors = ({ opened }: EditEffect) =>
  opened.listed.some(({ severity, code }) => severity === "error" && code !== "escalation");

function FindingsEffect({ effect }: { effect: EditEffect }) {
  const { opened, ended } = effect;
  if (total(opened) + total(ended) === 0) return null;
  return (
    <Section title="Effect on findings">
      <Tally verb="Opens" tally={opened} isOpen={opensErrors(effect)} />
      <Tally verb="Ends" tally={ended} />
    </Section>
  );
}

function Tally({
  verb,
  tally,
  isOpen,
}: {
  verb: "Opens" | "Ends";
  tally: FindingTally;
  isOpen?: boolean;
}) {
  if (total(tally) === 0) return null;
  const numbers = { error: tally.errors, warning: tally.warnings, note: tally.notes };
  const parts = Object.entries(numbers).flatMap(([noun, n]) => (n > 0 ? [count(n, noun)] : []));
  const unlisted = total(tally) - tally.listed.length;
  const listed = tally.listed.filter(({ code }) => verb === "Ends" || code !== "escalation");
  const title = `${verb} ${parts.join(", ")}`;
  if (listed.length === 0) return <p className="muted">{title}, shown above.</p>;
  return (
    <details open={isOpen}>
      <summary className={isOpen ? "severity-error" : "muted"}>{title}</summary>
      <div className="stack">
        <Capped
          items={listed}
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
  isOpen?: boolean;
  children: (item: T) => ReactNode;
}

function Folded<T>({ noun, plural, items, isAlarming, isOpen, children }: FoldedProps<T>) {
  if (items.length === 0) return null;
  return (
    <details open={isOpen}>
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
