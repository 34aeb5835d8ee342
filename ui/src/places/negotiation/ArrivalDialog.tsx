import { skipToken } from "@tanstack/react-query";
import { useState } from "react";
import { type Arrival, call, type ProposalReview } from "../../backend";
import { Link } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { closeDialog, Dialog, showDialog } from "../../kit/Dialog";
import { Field } from "../../kit/inputs";
import { Notice, Refusal } from "../../kit/notices";
import { count } from "../../kit/text";
import { showToast } from "../../kit/toast";
import { isOpen } from "../../shared/proposals/parties";
import { EffectView } from "../../shared/records/EffectView";
import { CertificateCard, Signer } from "../../shared/signing/CertificateCard";
import { Working } from "../../workspace/AnswerView";
import { reveal } from "../../workspace/location";
import { reload, useWorkspace } from "../../workspace/store";
import { isAnswered, useAsk } from "../../workspace/useAsk";
import { ChangeCard } from "./ChangeCard";
import { Collisions } from "./Changes";
import { KeysDialog } from "./KeysDialog";
import { Thread } from "./Thread";

export const chooseProposal = async () => showArrival(await call("choose_proposal", null));

export function showArrival(serial: number) {
  showToast(undefined);
  showDialog(<ArrivalDialog serial={serial} />);
}

const REFUSED = "This file is refused";

/** A partner's file, before anything of it enters the workspace. */
function ArrivalDialog({ serial }: { serial: number }) {
  const { answer: arrival, stale, failure } = useAsk("arrival", serial);
  if (failure || !arrival) {
    return (
      <Dialog title={failure ? REFUSED : "A partner's file"} wide>
        {failure ? <Refusal failure={failure} /> : <Working />}
      </Dialog>
    );
  }
  if (!arrival.review) return <OtherSigner arrival={arrival} />;
  if (arrival.awaits_answer) return <Repeated review={arrival.review} />;
  return <ImportProposal serial={serial} arrival={arrival} review={arrival.review} stale={stale} />;
}

function OtherSigner({ arrival: { sender, certificate, on_record } }: { arrival: Arrival }) {
  return (
    <Dialog title={REFUSED} wide>
      <Notice severity="error">
        It says that it is from {sender}, but is not signed with their certificate on record.
        <span className="muted">
          If they confirm a new key by another channel, delete the old certificate in{" "}
          <Link onClick={() => showDialog(<KeysDialog />)}>Keys</Link> and open the file again.
        </span>
      </Notice>
      <Field label="Signed with">
        <CertificateCard facts={certificate} />
      </Field>
      <Field label="On record">
        {on_record.map((facts) => (
          <CertificateCard key={facts.fingerprint} facts={facts} />
        ))}
      </Field>
    </Dialog>
  );
}

function Repeated({ review: { id, title } }: { review: ProposalReview }) {
  return (
    <Dialog
      title="This file was imported already"
      dismiss="Close"
      action={{ label: "Show the proposal", run: () => reveal(id) }}
    >
      <p>Nothing was changed. “{title}” still awaits your answer.</p>
    </Dialog>
  );
}

interface ImportProposalProps {
  serial: number;
  arrival: Arrival;
  review: ProposalReview;
  stale: boolean;
}

function ImportProposal({ serial, arrival, review, stale }: ImportProposalProps) {
  const { sender, trust, certificate, adds_domain } = arrival;
  const { revision } = useWorkspace();
  const [isConfirmed, setConfirmed] = useState(false);
  const isFirst = trust === "first-contact";
  const { title, text, label } = wordsFor(review);
  const takesEffect = !isOpen(review) || adds_domain;
  const effect = useAsk("arrival_effect", takesEffect ? serial : skipToken);
  const effectCard = (
    <div className="card">
      <EffectView asked={effect} records="folded" />
    </div>
  );
  // Nothing can be answered until it is imported.
  const shown = { ...review, stance: null };

  async function run() {
    const confirmed = isConfirmed ? certificate.fingerprint : null;
    const proposal = await call("take_in", { serial, seen: revision, confirmed });
    closeDialog();
    await reload();
    reveal(proposal);
  }

  return (
    <Dialog
      title={title}
      text={text}
      wide
      action={{
        label,
        run,
        danger: !!effect.answer?.escalations.length,
        disabled: stale || (takesEffect && !isAnswered(effect)) || (isFirst && !isConfirmed),
      }}
    >
      <Signer
        name={sender}
        facts={certificate}
        {...{ isFirst, isConfirmed }}
        onConfirm={setConfirmed}
      >
        First contact: anyone can sign in the name of {sender}. Have them read you their fingerprint
        by another channel, such as the telephone.
      </Signer>
      <Collisions review={review} />
      {adds_domain && (
        <Notice severity="warning">
          {sender} is not a domain here yet. Importing the file adds it, and what is open to every
          domain is then open to it.
        </Notice>
      )}
      {!isOpen(review) && effectCard}
      <Field label={`${count(review.items.length, "change")} to ${review.about}`}>
        <Capped
          items={review.items}
          show={(item) => <ChangeCard key={item.number} review={shown} item={item} />}
        />
      </Field>
      {review.thread.length > 0 && <Thread review={shown} number={null} remarks={review.thread} />}
      {isOpen(review) && adds_domain && <Field label="Adding the domain">{effectCard}</Field>}
    </Dialog>
  );
}

function wordsFor({ state, round, them, title }: ProposalReview) {
  if (state === "in-force") {
    const text = "Importing the file puts it in force here.";
    return { title: `${them} accepts “${title}”`, text, label: "Put in force" };
  }
  if (state === "rejected") {
    const text = "Importing the file closes the proposal, and ends here what it would have added.";
    return { title: `${them} rejects “${title}”`, text, label: "Import" };
  }
  return {
    title: `${them} ${round === 1 ? "proposes" : "answers"} “${title}”`,
    text: "Importing the file accepts nothing. You then answer each change.",
    label: "Import",
  };
}
