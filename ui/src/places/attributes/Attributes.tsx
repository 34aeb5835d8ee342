import { DialogButton } from "../../kit/Dialog";
import { AttributeList } from "../../shared/attributes/AttributeList";
import { useAsk } from "../../workspace/useAsk";
import { MigrationDialog } from "./MigrationDialog";

export function Attributes() {
  const { answer: plan, failure } = useAsk("migration_plan", null);
  const isDue = plan
    ? [plan.added, plan.removed, plan.notes].flat().length > 0
    : failure?.code === "too-large";
  const heading = (
    <>
      <h1>Federated attributes</h1>
      {isDue && <DialogButton dialog={<MigrationDialog />}>Update rows…</DialogButton>}
    </>
  );
  return <AttributeList owner={null} heading={heading} />;
}
