import { Button, Link } from "../../kit/Button";
import { Section } from "../../kit/layout";
import { ClaimList } from "../../shared/records/ConditionPicker";
import { Conjunction } from "../../shared/records/chips";
import { ListEntry, NewButton } from "../../shared/records/ListEntry";
import { update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { navigate, reveal } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { CallDialog, PermitDialog } from "./RuleDialogs";

/** Whom a service permits, and what it calls. */
export function Rules({ service }: { service: Stored<"service"> }) {
  const federation = useFederation();
  const { id, domain, permit, calls, holds } = service;
  const target = { service: id, action: federation.viewOf(id)?.actions[0] ?? null };
  return (
    <>
      <Section
        title="Permit rules"
        tools={<NewButton noun="rule" form={<PermitDialog service={service} />} />}
      >
        {permit.length === 0 && <p className="faint">None, so no rule lets anyone in.</p>}
        {permit.map((rule, index) => (
          <ListEntry
            key={index}
            noun="rule"
            form={<PermitDialog service={service} old={rule} />}
            remove={() => update(service, { permit: permit.toSpliced(index, 1) })}
          >
            {rule.action ?? "Every action"} <span className="faint">for</span>
            <Conjunction when={rule.when} none="everyone" />
          </ListEntry>
        ))}
        <div className="row">
          <Button onClick={() => navigate({ place: "access", tab: "audience", draft: { target } })}>
            Who can reach it?
          </Button>
        </div>
      </Section>
      <Section
        title="Calls"
        tools={<NewButton noun="call" form={<CallDialog service={service} />} />}
      >
        {calls.length === 0 && <p className="faint">It calls no other service.</p>}
        {calls.map((call, index) => (
          <ListEntry
            key={index}
            noun="call"
            form={<CallDialog service={service} old={call} />}
            remove={() => update(service, { calls: calls.toSpliced(index, 1) })}
          >
            {call.on ?? "Every action"} <span className="faint">calls</span>
            <Link onClick={() => reveal(call.service)}>{federation.actionText(call)}</Link>
            <span className="faint">as {call.as === "self" ? "itself" : "the requester"}</span>
          </ListEntry>
        ))}
      </Section>
      <Section title="Its own claims">
        <p className="help">The token of the calls that it makes as itself.</p>
        <ClaimList owner={domain} claims={holds} onChange={(holds) => update(service, { holds })} />
      </Section>
    </>
  );
}
