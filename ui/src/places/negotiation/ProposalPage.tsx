import { ArrowLeftRight, ChevronRight, Download, FileInput, Send } from "lucide-react";
import { call, type ProposalReview, type ProposalSummary } from "../../backend";
import { Button, Link } from "../../kit/Button";
import { Dialog, DialogButton } from "../../kit/Dialog";
import { FailureView } from "../../kit/FailureView";
import { Inspector, Place, Section, Spacer } from "../../kit/layout";
import { Notice } from "../../kit/notices";
import { report, showToast } from "../../kit/toast";
import { isOpen, partyOf, theirParty } from "../../shared/proposals/parties";
import { StateBadge } from "../../shared/proposals/StateBadge";
import { DomainName } from "../../shared/records/DomainMark";
import { EffectView } from "../../shared/records/EffectView";
import { DeleteButton } from "../../shared/records/RecordInspector";
import { navigate } from "../../workspace/location";
import { useAsk } from "../../workspace/useAsk";
import { chooseProposal } from "./ArrivalDialog";
import { Changes } from "./Changes";
import { negotiate } from "./negotiate";
import { SendDialog } from "./SendDialog";
import { SignedFiles } from "./SignedFiles";
import { Thread } from "./Thread";

export function ProposalPage({ proposal }: { proposal: ProposalSummary }) {
  const { id, title, state, round, side, about } = proposal;
  const asked = useAsk("review", id);
  const review = asked.answer;
  return (
    <Place
      bar={
        <>
          <Link onClick={() => navigate({ place: "negotiation", selected: id })}>Negotiation</Link>
          <ChevronRight className="faint" />
          <h1 className="clip" title={title}>
            {title}
          </h1>
          <StateBadge state={state} />
          <Spacer />
          {review && <NextStep review={review} />}
        </>
      }
      inspector={isOpen(proposal) && <ProposalEffect proposal={proposal} review={review} />}
    >
      <header className="bar secondary parties">
        <DomainName id={partyOf(proposal, side)} />
        <span className="faint">(you)</span>
        <ArrowLeftRight className="faint" role="img" aria-label="and" />
        <DomainName id={theirParty(proposal)} />
        <span className="clip grow muted" title={about}>
          {!title.includes(about) && `about ${about}`}
        </span>
        {round > 0 && <span className="faint">Round {round}</span>}
        {review && <OtherSteps review={review} />}
      </header>
      <FailureView {...asked} />
      {review && (
        <div className="scroll proposal">
          <Changes review={review} />
          {(review.stance !== null || review.thread.length > 0) && (
            <Section title="On the whole">
              <Thread review={review} number={null} remarks={review.thread} />
            </Section>
          )}
          {round > 0 && <SignedFiles proposal={proposal} />}
        </div>
      )}
    </Place>
  );
}

function ProposalEffect({
  proposal,
  review,
}: {
  proposal: ProposalSummary;
  review?: ProposalReview;
}) {
  return (
    <Inspector
      title="If it takes effect"
      footer={
        <p className="section help">
          As far as this workspace can see. It knows nothing of rules that only {proposal.them} has.
        </p>
      }
    >
      {review?.left_out_of_effect && (
        <div className="section">
          <Notice severity="note" text={review.left_out_of_effect} />
        </div>
      )}
      <EffectView asked={useAsk("proposal_effect", proposal.id)} records="folded" />
    </Inspector>
  );
}

function OtherSteps({ review }: { review: ProposalReview }) {
  const { id, title, state, stance, has_sent } = review;
  const saveAgain = async () =>
    showToast({ text: "Signed file saved", path: await call("save_sent", id) });
  return (
    <>
      {state === "draft" && <DeleteButton id={id} name={title} />}
      {state !== "draft" && isOpen(review) && (
        <DialogButton look="quiet" dialog={<AbandonDialog review={review} />}>
          Abandon…
        </DialogButton>
      )}
      {has_sent && stance === null && state !== "abandoned" && (
        <Button look="quiet" icon={Download} onClick={() => report(saveAgain)}>
          Save the file again
        </Button>
      )}
    </>
  );
}

function NextStep({ review }: { review: ProposalReview }) {
  const { state, stance, changes } = review;
  return (
    <>
      {state === "sent" && (
        <Button look="primary" icon={FileInput} onClick={() => report(chooseProposal)}>
          Open their answer…
        </Button>
      )}
      {stance !== null && (
        <DialogButton
          look="primary"
          icon={Send}
          disabled={state === "draft" && changes === 0}
          dialog={<SendDialog proposal={review} />}
        >
          {state === "draft" ? "Send…" : "Send your answer…"}
        </DialogButton>
      )}
    </>
  );
}

function AbandonDialog({ review: { id, them, state } }: { review: ProposalReview }) {
  const run = () => negotiate({ step: "abandon", proposal: id });
  return (
    <Dialog
      title="Abandon this proposal?"
      text="It closes here, and no file is sent."
      action={{ label: "Abandon", danger: true, run }}
    >
      <p>
        {state === "sent"
          ? `A late answer will be refused. ${them} may have put it in force by then, so tell them.`
          : `${them} will go on waiting. To tell them no, reject the changes and send your answer.`}
      </p>
    </Dialog>
  );
}
