import { reveal } from "../frame/navigation";
import { Section } from "../kit/layout";
import { Conjunction, TermChip } from "../workspace/chips";
import type { Stored } from "../workspace/federation";
import { useFederation } from "../workspace/store";
import { termKey } from "../workspace/terms";

/** Whom a service permits, and what it calls. */
export function Rules({ service }: { service: Stored<"service"> }) {
  const federation = useFederation();
  const { permit, calls, holds } = service;
  return (
    <>
      <Section title="Permit rules">
        {permit.length === 0 && <p className="faint">None, so no rule lets anyone in.</p>}
        {permit.map((rule) => (
          <div className="row wrap" key={JSON.stringify(rule)}>
            {rule.action ?? "Every action"} <span className="faint">for</span>
            <Conjunction when={rule.when} none="everyone" />
          </div>
        ))}
      </Section>
      {calls.length > 0 && (
        <Section title="Calls">
          {calls.map((call) => (
            <p key={JSON.stringify(call)}>
              {call.on ?? "Every action"} <span className="faint">calls</span>{" "}
              <button type="button" className="link" onClick={() => reveal(call.service)}>
                {federation.nameOf(call.service)}
                {call.action && ` · ${call.action}`}
              </button>{" "}
              <span className="faint">as {call.as === "self" ? "itself" : "the requester"}</span>
            </p>
          ))}
        </Section>
      )}
      {holds.length > 0 && (
        <Section title="Its own claims">
          <div className="row wrap">
            {holds.map((claim) => (
              <TermChip key={termKey(claim)} term={claim} />
            ))}
          </div>
        </Section>
      )}
    </>
  );
}
