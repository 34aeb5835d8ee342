import { skipToken } from "@tanstack/react-query";
import { call, type ProposalSummary, type Stance } from "../../backend";
import { closeDialog, Dialog } from "../../kit/Dialog";
import { Field } from "../../kit/inputs";
import { Notice, ProseList, Refusal } from "../../kit/notices";
import { showToast } from "../../kit/toast";
import { EffectView } from "../../shared/records/EffectView";
import { useSigningKey } from "../../shared/signing/useSigningKey";
import { reload } from "../../workspace/store";
import { isAnswered, useAsk } from "../../workspace/useAsk";

function wordsFor(stance: Stance | undefined, them: string): [title: string, text?: string] {
  switch (stance) {
    case "offers":
      return [`Send your offer to ${them}`, "It takes effect once they have accepted it."];
    case "asks":
      return [`Send your questions to ${them}`, "A change is unanswered, so this is no offer yet."];
    case "accepts":
      return [
        `Accept the offer of ${them}`,
        "Signing puts it in force here at once, and there when they open your file.",
      ];
    case "rejects":
      return [`Reject the proposal of ${them}`, "Signing closes it."];
    case undefined:
      return [`Send to ${them}`];
  }
}

/** Shows the very text that will be signed. */
export function SendDialog({ proposal }: { proposal: ProposalSummary }) {
  const { answer: unsigned, stale, failure } = useAsk("outgoing", proposal.id);
  const { panel, password, canSign } = useSigningKey(proposal.us);
  const [title, text] = wordsFor(unsigned?.stance, proposal.them);
  const binds = unsigned?.stance === "offers" || unsigned?.stance === "accepts";
  const effect = useAsk("proposal_effect", binds ? proposal.id : skipToken);
  const isChecked = !binds || isAnswered(effect);

  async function run() {
    if (!unsigned || !isChecked) return;
    try {
      const path = await call("send", [unsigned.edition, password]);
      closeDialog();
      showToast({ text: `Signed and saved. Give this file to ${proposal.them}.`, path });
    } finally {
      // It may be recorded as sent although the file could not be written.
      await reload();
    }
  }

  if (failure) {
    return (
      <Dialog title="This cannot be sent as it is">
        <Refusal failure={failure} />
      </Dialog>
    );
  }
  return (
    <Dialog
      title={title}
      text={text}
      wide
      action={{
        label: "Sign and save…",
        run,
        danger: !!effect.answer?.escalations.length,
        disabled: !unsigned || stale || !canSign || !isChecked,
      }}
    >
      <Ending proposal={proposal.id} />
      {binds && (
        <div className="card">
          <EffectView asked={effect} records="folded" />
        </div>
      )}
      <Field
        label="Exactly this is sent, with your signature and certificate"
        help="Inbound rows, permit rules and users are never in it. It is signed, not encrypted."
      >
        <textarea
          className="input mono outgoing"
          aria-label="What is sent"
          readOnly
          wrap="off"
          value={unsigned?.text ?? ""}
        />
      </Field>
      <Field label="Signed with">{panel}</Field>
    </Dialog>
  );
}

function Ending({ proposal }: { proposal: number }) {
  const ends = useAsk("review", proposal).answer?.items.flatMap((item) => item.ends) ?? [];
  if (ends.length === 0) return null;
  return (
    <Notice severity="warning">
      <span>Rejected or countered, so no longer in force here once the proposal closes:</span>
      <ProseList texts={ends} />
    </Notice>
  );
}
