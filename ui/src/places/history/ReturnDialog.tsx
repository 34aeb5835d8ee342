import { useState } from "react";
import { call, type HistoryMatch } from "../../backend";
import { closeDialog, Dialog } from "../../kit/Dialog";
import { TextField } from "../../kit/inputs";
import { showToast } from "../../kit/toast";
import { reload, useWorkspace } from "../../workspace/store";
import { Differences } from "./Differences";

export function ReturnDialog(props: { entry: HistoryMatch; onReturned: () => void }) {
  const { revision: entry } = props.entry;
  const { revision: seen } = useWorkspace();
  const [reason, setReason] = useState("");

  async function run() {
    const { changed } = await call("return_to", { entry, seen, reason: reason.trim() || null });
    closeDialog();
    await reload();
    props.onReturned();
    showToast({ text: changed ? `Returned to entry ${entry}` : "Nothing had to change" });
  }

  return (
    <Dialog
      title={`Return to the state after entry ${entry}?`}
      text="This is a new change, which you can undo. Proposals, certificates and what is on offer or withdrawn stay as they are now."
      wide
      action={{ label: "Return", run }}
    >
      <TextField label="Reason" placeholder="Optional" value={reason} onChange={setReason} />
      <div className="card">
        <Differences stretch={{ kind: "return", entry }} />
      </div>
    </Dialog>
  );
}
