import { useState } from "react";
import { type ChosenDescription, call } from "../../backend";
import { showDialog } from "../../kit/Dialog";
import { SelectField, TextField } from "../../kit/inputs";
import { Notices } from "../../kit/notices";
import { report } from "../../kit/toast";
import { EffectDialog } from "../../shared/records/confirm";
import { commit } from "../../workspace/edits";
import { useAsk } from "../../workspace/useAsk";

export const chooseDescription = () =>
  report(async () => showDialog(<ApplyDialog source={await call("choose_description", null)} />));

function ApplyDialog({ source: { serial, name, domains } }: { source: ChosenDescription }) {
  const [domain, setDomain] = useState<string | null>(null);
  const [reason, setReason] = useState("");
  const plan = useAsk("description_plan", { serial, domain });
  const run = (seen: number) =>
    commit("apply_description", [{ serial, domain }, seen, reason.trim() || null]);

  return (
    <EffectDialog
      asked={useAsk("description_effect", { serial, domain })}
      unchanged="Nothing would change: the workspace says the same already."
      title={`Apply ${name}?`}
      text={
        domain === null
          ? "The workspace becomes equal to it, as one change. History, publications, proposals and what was received stay."
          : `The attributes, users, services and rules of ${domain} are taken from it. This federation's tables and agreements stay.`
      }
      action={{ label: "Apply", disabled: !plan.answer || plan.stale, run }}
    >
      <div className="row fields">
        <SelectField<string | null>
          label="Take"
          value={domain}
          options={[
            { value: null, label: "The whole federation" },
            ...domains.map((value) => ({ value, label: `Only the domain ${value}` })),
          ]}
          onChange={setDomain}
        />
        <TextField label="Reason" placeholder="Optional" value={reason} onChange={setReason} />
      </div>
      <Notices severity="warning" texts={plan.answer?.notes} />
    </EffectDialog>
  );
}
