import { Notices } from "../../kit/notices";
import { EffectDialog } from "../../shared/records/confirm";
import { commit } from "../../workspace/edits";
import { useAsk } from "../../workspace/useAsk";

export function MigrationDialog() {
  return (
    <EffectDialog
      title="Update the rows that use what is deprecated"
      text="Each gets a new row for the successor. The old one stays until the last day is over."
      asked={useAsk("migration_effect", null)}
      action={{ label: "Update rows", run: (seen) => commit("migrate", seen) }}
    >
      <Notices severity="note" texts={useAsk("migration_plan", null).answer?.notes} />
    </EffectDialog>
  );
}
