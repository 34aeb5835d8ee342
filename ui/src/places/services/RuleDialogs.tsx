import { useState } from "react";
import type { Call, CallAs, Id, Permit } from "../../backend";
import { Dialog } from "../../kit/Dialog";
import { Field, Segmented, Select } from "../../kit/inputs";
import { Notice } from "../../kit/notices";
import { ConditionList } from "../../shared/records/ConditionPicker";
import { ActionPicker } from "../../shared/records/RecordPicker";
import type { ServiceAction } from "../../workspace/addresses";
import { update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";

interface Props<T> {
  service: Stored<"service">;
  /** What to change; without it, one is added. */
  old?: T;
}

const replaced = <T,>(list: T[], old: T | undefined, next: T) =>
  old ? list.map((item) => (item === old ? next : item)) : [...list, next];

export function PermitDialog({ service, old }: Props<Permit>) {
  const [action, setAction] = useState(old?.action ?? null);
  const [when, setWhen] = useState(old?.when ?? []);
  const run = () => update(service, { permit: replaced(service.permit, old, { action, when }) });
  return (
    <Dialog
      title={old ? "Change the permit rule" : "New permit rule"}
      text={`A caller who meets all conditions of one rule is let in to ${service.name}.`}
      action={{ label: old ? "Change rule" : "Add rule", run }}
    >
      <OwnAction label="Permits" service={service.id} value={action} onChange={setAction} />
      <Field label="When">
        <ConditionList
          owner={service.domain}
          sources={["user", "derived", "request"]}
          conditions={when}
          onChange={setWhen}
        />
      </Field>
      {when.length === 0 && (
        <Notice severity="warning">With no condition, it permits everyone who has a route.</Notice>
      )}
    </Dialog>
  );
}

const MADE_AS: { value: CallAs; label: string }[] = [
  { value: "requester", label: "As the requester" },
  { value: "self", label: "As itself" },
];

export function CallDialog({ service, old }: Props<Call>) {
  const [on, setOn] = useState(old?.on ?? null);
  const [target, setTarget] = useState<ServiceAction | undefined>(old);
  const [as, setAs] = useState(old?.as ?? "requester");
  const run = () =>
    target && update(service, { calls: replaced(service.calls, old, { ...target, on, as }) });
  return (
    <Dialog
      title={old ? "Change the call" : "New call"}
      text="An action is permitted only if every call that it makes is."
      action={{ label: old ? "Change call" : "Add call", disabled: !target, run }}
    >
      <OwnAction label="Made by" service={service.id} value={on} onChange={setOn} />
      <Field label="Calls">
        <ActionPicker value={target} onChange={setTarget} />
      </Field>
      <Field
        label="Token"
        help={
          as === "self"
            ? `It shows the claims of ${service.name}, whoever asked.`
            : "It passes on the token of whoever asked."
        }
      >
        <Segmented label="Token" options={MADE_AS} value={as} onChange={setAs} />
      </Field>
    </Dialog>
  );
}

interface OwnActionProps {
  label: string;
  service: Id;
  value: string | null;
  onChange: (action: string | null) => void;
}

function OwnAction({ service, ...select }: OwnActionProps) {
  const view = useFederation().viewOf(service);
  const shared = view?.shared_names ?? [];
  // A rule may also name an action in a longer form than is listed.
  const options = [...new Set([null, ...shared, ...(view?.actions ?? []), select.value])].map(
    (value) => ({
      value,
      label: value === null ? "Every action" : shared.includes(value) ? `Every ${value}` : value,
    }),
  );
  return (
    <Field label={select.label}>
      <Select {...select} options={options} />
    </Field>
  );
}
