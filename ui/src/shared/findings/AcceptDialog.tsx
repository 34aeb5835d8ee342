import { useState } from "react";
import type { FindingChoice } from "../../backend";
import { Dialog } from "../../kit/Dialog";
import { TextField } from "../../kit/inputs";
import { Notice, ProseList } from "../../kit/notices";
import { commit } from "../../workspace/edits";
import { useWorkspace } from "../../workspace/store";

interface Props {
  choice: FindingChoice;
  /** Of the findings that the choice stands for. */
  messages: string[];
  /** For a renewal, the reason that was given before. */
  earlier?: string;
}

export function AcceptDialog({ choice, messages, earlier }: Props) {
  const [reason, setReason] = useState(earlier ?? "");
  // The messages are those of the moment at which it opened.
  const [seen] = useState(useWorkspace().revision);
  const run = () => commit("accept_findings", { choice, reason, seen });
  const verb = earlier === undefined ? "Accept" : "Renew";
  return (
    <Dialog
      title={earlier === undefined ? "Accept this finding" : "Renew this acceptance"}
      text="It stays listed, with your reason, and is no problem while it stays as it is now. If it comes to concern more people or gains another path, it counts again."
      action={{ label: verb, disabled: !reason.trim(), run }}
    >
      {messages.length > 1 && (
        <Notice severity="warning">This accepts all {messages.length} of these findings.</Notice>
      )}
      <TextField label="Reason" value={reason} onChange={setReason} />
      <ProseList texts={messages} />
    </Dialog>
  );
}
