import { Dialog } from "../../kit/Dialog";
import { Field } from "../../kit/inputs";
import { Notices, ProseList, Refusal } from "../../kit/notices";
import { showToast } from "../../kit/toast";
import { EffectView } from "../../shared/access/EffectView";
import { commit } from "../../workspace/edits";
import { useWorkspace } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";

export function MigrationDialog() {
  const { revision } = useWorkspace();
  const { answer: plan, failure } = useAsk("migration_plan", null);
  const effect = useAsk("migration_effect", null);
  const groups = [
    { title: "Added", texts: plan?.added ?? [] },
    { title: "Removed, as the last day is over", texts: plan?.removed ?? [] },
  ].filter(({ texts }) => texts.length > 0);

  async function run() {
    await commit("migrate", revision);
    showToast({ text: "Rows updated" });
  }

  return (
    <Dialog
      wide
      title="Update the rows that use what is deprecated"
      text="Each gets a new row for the successor. The old one stays until the last day is over."
      action={{
        label: "Update rows",
        danger: !!effect.answer?.escalations.length,
        disabled: groups.length === 0 || !effect.answer || effect.stale,
        run,
      }}
    >
      <Refusal failure={failure} />
      {groups.map(({ title, texts }) => (
        <Field key={title} label={title}>
          <ProseList texts={texts} />
        </Field>
      ))}
      <Notices severity="note" texts={plan?.notes} />
      {plan && (
        <div className="card">
          <EffectView asked={effect} />
        </div>
      )}
    </Dialog>
  );
}
