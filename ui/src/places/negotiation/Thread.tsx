import { X } from "lucide-react";
import type { ProposalComment, ProposalReview } from "../../backend";
import { IconButton } from "../../kit/Button";
import { Editable } from "../../kit/Editable";
import { report } from "../../kit/toast";
import { partyOf } from "../../shared/proposals/parties";
import { DomainMark } from "../../shared/records/DomainMark";
import { negotiate } from "./negotiate";

interface ThreadProps {
  review: ProposalReview;
  /** `null` for the proposal as a whole. */
  number: number | null;
  remarks: ProposalComment[];
  /** Whether the user has just asked to write. */
  asksNow?: boolean;
}

export function Thread({ review, number, remarks, asksNow }: ThreadProps) {
  const { id: proposal, side, us, them, round, stance } = review;
  return (
    <div className="stack thread">
      {remarks.map((remark, index) => (
        <div className="remark" key={index}>
          <DomainMark id={partyOf(review, remark.by)} />
          <p>
            <strong>{remark.by === side ? us : them}</strong> {remark.text}
            {remark.round > round && <span className="faint"> · not sent yet</span>}
          </p>
          {remark.round > round && stance !== null && (
            <IconButton
              icon={X}
              label="Delete this comment"
              onClick={() => report(() => negotiate({ step: "retract", proposal, number, index }))}
            />
          )}
        </div>
      ))}
      {stance !== null && (
        <Editable
          key={String(asksNow)}
          autoFocus={asksNow}
          label={number === null ? "Comment on the whole" : `Your comment on change ${number}`}
          placeholder={`Write to ${them}…`}
          spellCheck
          value=""
          save={(text) => negotiate({ step: "comment", proposal, number, text })}
        />
      )}
    </div>
  );
}
