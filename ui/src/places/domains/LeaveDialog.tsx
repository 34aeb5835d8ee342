import type { Id } from "../../backend";
import { EditDialog } from "../../shared/records/confirm";

export function LeaveDialog({ domain, name }: { domain: Id; name: string }) {
  return (
    <EditDialog
      edit={{ edit: "leave", domain }}
      title={`Let ${name} leave the federation?`}
      text="All its records go, and the proposals that were exchanged with it cannot count again. The next bundle tells the other members. You can undo this."
      label="Let it leave"
      danger
    />
  );
}
