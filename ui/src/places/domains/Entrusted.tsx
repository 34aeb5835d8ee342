import { useState } from "react";
import type { Id } from "../../backend";
import { Dialog } from "../../kit/Dialog";
import { Field, TextField } from "../../kit/inputs";
import { Section } from "../../kit/layout";
import { Notice } from "../../kit/notices";
import { ConditionList } from "../../shared/records/ConditionPicker";
import { Conjunction } from "../../shared/records/chips";
import { ListEntry, NewButton } from "../../shared/records/ListEntry";
import { dayOf } from "../../shared/records/parse";
import { ActionPicker, RecordPicker } from "../../shared/records/RecordPicker";
import { remove } from "../../shared/records/removal";
import type { ServiceAction } from "../../workspace/addresses";
import { save } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { useSelected } from "../../workspace/location";
import { useFederation } from "../../workspace/store";

/** How a domain decides for the services that partners have entrusted to it. */
export function Entrusted({ domain }: { domain: Id }) {
  const federation = useFederation();
  const selected = useSelected();
  const rules = federation.inDomain("authorization", domain);
  const loans = federation.loansIn(domain);
  return (
    <>
      <Section
        title="Who may use the services entrusted to it"
        tools={<NewButton noun="authorize rule" form={<AuthorizeDialog domain={domain} />} />}
      >
        {rules.length === 0 && <p className="faint">No rule, so nobody may.</p>}
        {rules.map((rule) => (
          <ListEntry
            key={rule.id}
            noun="authorize rule"
            current={rule.id === selected}
            form={<AuthorizeDialog domain={domain} old={rule} />}
            remove={() => remove(rule.id, "the authorize rule")}
          >
            {federation.actionText(rule)} <span className="faint">for</span>
            <Conjunction when={rule.when} none="everyone" />
          </ListEntry>
        ))}
      </Section>
      <Section
        title="Loans"
        tools={<NewButton noun="loan" form={<LoanDialog domain={domain} />} />}
      >
        {loans.length === 0 && (
          <p className="faint">None. A user may lend such a right to another, for a time.</p>
        )}
        {loans.map((loan) => (
          <ListEntry
            key={loan.id}
            noun="loan"
            current={loan.id === selected}
            form={<LoanDialog domain={domain} old={loan} />}
            remove={() => remove(loan.id, "the loan")}
          >
            {federation.nameOf(loan.from)} <span className="faint">lends</span>
            {federation.actionText(loan)} <span className="faint">to</span>
            {federation.nameOf(loan.to)} <span className="faint">through</span> {loan.until}
          </ListEntry>
        ))}
      </Section>
    </>
  );
}

function EntrustedAction(props: {
  domain: Id;
  value?: ServiceAction;
  onChange: (target: ServiceAction) => void;
}) {
  const among = useFederation().entrustedTo(props.domain);
  return (
    <Field label="Entrusted service">
      <ActionPicker among={among} value={props.value} onChange={props.onChange} />
    </Field>
  );
}

function AuthorizeDialog({ domain, old }: { domain: Id; old?: Stored<"authorization"> }) {
  const [target, setTarget] = useState<ServiceAction | undefined>(old);
  const [when, setWhen] = useState(old?.when ?? []);
  const run = () => target && save(old, { ...target, kind: "authorization", domain, when });
  return (
    <Dialog
      title={old ? "Change the authorize rule" : "New authorize rule"}
      text="Whoever meets all of its conditions may use the partner's service."
      action={{ label: old ? "Change rule" : "Add rule", disabled: !target, run }}
    >
      <EntrustedAction domain={domain} value={target} onChange={setTarget} />
      <Field label="When">
        <ConditionList owner={domain} conditions={when} onChange={setWhen} />
      </Field>
      {target && when.length === 0 && (
        <Notice severity="warning">With no condition, it authorizes the whole domain.</Notice>
      )}
    </Dialog>
  );
}

function LoanDialog({ domain, old }: { domain: Id; old?: Stored<"loan"> }) {
  const users = useFederation().inDomain("user", domain);
  const [target, setTarget] = useState<ServiceAction | undefined>(old);
  const [from, setFrom] = useState(old?.from);
  const [to, setTo] = useState(old?.to);
  const [until, setUntil] = useState(old?.until ?? "");
  const loan = target && from !== undefined && to !== undefined && { ...target, from, to };
  const run = () => loan && save(old, { ...loan, kind: "loan", until: dayOf(until) });
  return (
    <Dialog
      title={old ? "Change the loan" : "New loan"}
      text="It counts while the lender meets an authorize rule, and it breaks no conflict."
      action={{ label: old ? "Change loan" : "Add loan", disabled: !loan || !until, run }}
    >
      <div className="row fields">
        <Field label="Lender">
          <RecordPicker label="Lender" among={users} value={from} onChange={setFrom} />
        </Field>
        <Field label="Borrower">
          <RecordPicker label="Borrower" among={users} value={to} onChange={setTo} />
        </Field>
      </div>
      <EntrustedAction domain={domain} value={target} onChange={setTarget} />
      <TextField
        label="Last day"
        placeholder="2027-12-31"
        help="Included, and read in UTC."
        value={until}
        onChange={setUntil}
      />
    </Dialog>
  );
}
