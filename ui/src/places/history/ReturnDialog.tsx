import { useState } from "react";
import type { HistoryMatch } from "../../backend";
import { TextField } from "../../kit/inputs";
import { EffectDialog } from "../../shared/records/confirm";
import { commit } from "../../workspace/edits";
import { useAsk } from "../../workspace/useAsk";

export function ReturnDialog(props: { entry: HistoryMatch; onReturned: () => void }) {
  const { revision: entry } = props.entry;
  const [reason, setReason] = useState("");

  async function run(seen: number) {
    await commit("return_to", { entry, seen, reason: reason.trim() || null });
    props.onReturned();
  }

  return (
    <EffectDialog
      asked={useAsk("stretch_effect", { kind: "return", entry })}
      unchanged="Nothing would change: all that a return can bring back is as it was then."
      title={`Return to the state after entry ${entry}?`}
      text="This is a new change, which you can undo. Proposals, certificates and what is on offer or withdrawn stay as they are now."
      action={{ label: "Return", run }}
    >
      <TextField label="Reason" placeholder="Optional" value={reason} onChange={setReason} />
    </EffectDialog>
  );
}
