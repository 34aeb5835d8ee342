import type { ReactNode } from "react";
import type { AccessChange, Finding, ProposalEffect } from "../../backend";
import { Capped } from "../../kit/Capped";
import { Section } from "../../kit/layout";
import { Notice, ProseList } from "../../kit/notices";
import { count } from "../../kit/text";
import { AnswerView } from "../../workspace/AnswerView";
import type { Asked } from "../../workspace/useAsk";
import { Crossings } from "./HopStep";

/** What a step that is not taken yet, or was taken long ago, does to access and to contracts. */
export function EffectView({ asked }: { asked: Asked<ProposalEffect> }) {
  return (
    <AnswerView asked={asked}>
      {({ access, escalations, contracts }) => (
        <>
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
            <AccessDifferences changes={access.changes} />
            <Folded
              noun="change for listed users"
              plural="changes for listed users"
              items={access.users}
            >
              {({ user, gained, action, service }) => (
                <p>
                  <strong>{user}</strong> {gained ? "gains" : "loses"} {action} of {service}
                </p>
              )}
            </Folded>
            <Capped
              items={access.other}
              show={({ message }, index) => <Notice severity="note" key={index} text={message} />}
            />
          </Section>
          <Section title="Effect on promoted contracts">
            {contracts.length === 0 && <p className="faint">None changes.</p>}
            <ProseList texts={contracts} />
          </Section>
        </>
      )}
    </AnswerView>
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
