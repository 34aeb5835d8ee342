import { useState } from "react";
import { type ChosenDescription, call } from "../../backend";
import { closeDialog, Dialog, showDialog } from "../../kit/Dialog";
import { SelectField, TextField } from "../../kit/inputs";
import { Notices } from "../../kit/notices";
import { report, showToast } from "../../kit/toast";
import { EffectView } from "../../shared/records/EffectView";
import { reload, useWorkspace } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";

export const chooseDescription = () =>
  report(async () => showDialog(<ApplyDialog source={await call("choose_description", null)} />));

function ApplyDialog({ source: { serial, name, domains } }: { source: ChosenDescription }) {
  const { revision: seen } = useWorkspace();
  const [domain, setDomain] = useState<string | null>(null);
  const [reason, setReason] = useState("");
  const plan = useAsk("description_plan", { serial, domain });
  const changed = !!plan.answer?.changed;
  const effect = useAsk("description_effect", { serial, domain });
  const isSeen = changed && !plan.stale && !!effect.answer && !effect.stale;

  async function run() {
    const why = reason.trim() || null;
    const { summary } = await call("apply_description", [{ serial, domain }, seen, why]);
    closeDialog();
    await reload();
    showToast({ text: `Done: ${summary}` });
  }

  return (
    <Dialog
      wide
      title={`Apply ${name}?`}
      text={
        domain === null
          ? "The workspace becomes equal to it, as one change. History, publications, proposals and what was received stay."
          : `The attributes, users, services and rules of ${domain} are taken from it. This federation's tables and agreements stay.`
      }
      action={{ label: "Apply", disabled: !isSeen, run }}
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
      <div className="card">
        <EffectView asked={effect} />
      </div>
    </Dialog>
  );
}
