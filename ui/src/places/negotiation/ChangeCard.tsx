import { ArrowRight, Check, MessageSquare, Pencil, Trash2, Undo2, X } from "lucide-react";
import { Fragment, useState } from "react";
import type {
  Answer,
  ItemReview,
  PortableRow,
  PortableTerm,
  ProposalReview,
  Side,
} from "../../backend";
import { Button, IconButton } from "../../kit/Button";
import { DialogButton, showDialog } from "../../kit/Dialog";
import { Badge, Notice, Prose } from "../../kit/notices";
import { report } from "../../kit/toast";
import { partyOf } from "../../shared/proposals/parties";
import { NamedChip } from "../../shared/records/chips";
import { templateText, testText } from "../../workspace/terms";
import { SummaryChange } from "./border";
import { OfferedFiles } from "./contracts";
import { counterForm } from "./forms";
import { negotiate } from "./negotiate";
import { Thread } from "./Thread";

interface Props {
  review: ProposalReview;
  item: ItemReview;
}

const STATUSES = {
  unanswered: { text: "To answer", tone: "warning" },
  proposed: { text: "Proposed by you" },
  agreed: { text: "Agreed", tone: "good", icon: Check },
  rejected: { text: "Rejected by you", icon: X },
  struck: { text: "Rejected by them", icon: X },
} as const;

/** One numbered change, with its standing and its comments. */
export function ChangeCard({ review, item }: Props) {
  const { number, status, counters, declares, collision, thread } = item;
  const [isCommenting, setCommenting] = useState(false);
  const { text, ...look } = STATUSES[status];
  const isDraft = review.state === "draft";
  return (
    <article className={`card stack change ${status}`} aria-label={`Change ${number}`}>
      <header className="row">
        <span className="change-number faint">{number}</span>
        <div className="change-text stack tight grow">
          <ChangeText review={review} item={item} />
        </div>
        {!isDraft && <Badge {...look}>{text}</Badge>}
        {isDraft && <DraftTools review={review} item={item} />}
        {review.stance !== null && (
          <IconButton
            icon={MessageSquare}
            label={`Comment on change ${number}`}
            onClick={() => setCommenting(true)}
          />
        )}
      </header>
      {counters && <p className="faint">In place of: {counters}</p>}
      {declares.length > 0 && <p className="muted">New to this workspace: {declares.join(", ")}</p>}
      {item.is_moot && item.change.kind !== "contract" && (
        <p className="muted">This is so here already.</p>
      )}
      {item.ends.length > 0 && (
        <Notice severity="warning">
          In force here, and ends with this proposal: {item.ends.join(", ")}.
        </Notice>
      )}
      {item.differences.map((difference) => (
        <Notice severity="warning" key={difference}>
          {difference}
        </Notice>
      ))}
      {item.has_lapsed && (
        <Notice severity="warning">No longer so here: this workspace was changed since.</Notice>
      )}
      {collision && <Notice severity="error" text={`collides with what is here: ${collision}`} />}
      {(isCommenting || thread.length > 0) && (
        <Thread review={review} number={number} remarks={thread} asksNow={isCommenting} />
      )}
      {!isDraft && review.stance !== null && <Answers review={review} item={item} />}
    </article>
  );
}

const give = ({ review, item: { number } }: Props, answer: Answer) =>
  report(() => negotiate({ step: "answer", proposal: review.id, number, answer }));

const withdraw = ({ review, item: { number } }: Props) =>
  report(() => negotiate({ step: "withdraw", proposal: review.id, number }));

function DraftTools(props: Props) {
  const { number } = props.item;
  const form = counterForm(props.review, props.item);
  return (
    <>
      {form && (
        <IconButton
          icon={Pencil}
          label={`Edit change ${number}`}
          onClick={() => showDialog(form)}
        />
      )}
      <IconButton icon={Trash2} label={`Delete change ${number}`} onClick={() => withdraw(props)} />
    </>
  );
}

function Answers(props: Props) {
  const { status, by, is_unsent } = props.item;
  const form = counterForm(props.review, props.item);
  const counter = form && (
    <DialogButton icon={Pencil} dialog={form}>
      {by === props.review.side ? "Edit…" : "Counter…"}
    </DialogButton>
  );
  if (is_unsent) {
    return (
      <div className="row">
        <Button icon={Undo2} onClick={() => withdraw(props)}>
          Withdraw
        </Button>
        {counter}
      </div>
    );
  }
  return (
    <div className="row">
      <Button
        icon={Check}
        aria-pressed={status === "agreed" || status === "proposed"}
        onClick={() => give(props, "accept")}
      >
        {status === "struck" ? "Propose again" : "Accept"}
      </Button>
      {status !== "struck" && (
        <Button icon={X} aria-pressed={status === "rejected"} onClick={() => give(props, "reject")}>
          Reject
        </Button>
      )}
      {counter}
    </div>
  );
}

function ChangeText({ review, item }: Props) {
  const { change, text } = item;
  if (change.kind === "border") return <SummaryChange item={item} />;
  if (change.kind === "contract" && change.contract) {
    return (
      <>
        <p>{text}</p>
        <OfferedFiles contract={change.contract} />
      </>
    );
  }
  if (change.kind !== "row")
    return (
      <p>
        <Prose text={text} />
      </p>
    );
  const { before, after } = change;
  return (
    <>
      {before && <ProposedRow verb={after ? "Change" : "Remove"} row={before} review={review} />}
      {after && <ProposedRow verb={before ? "to" : "Add"} row={after} review={review} />}
    </>
  );
}

function ProposedRow({
  verb,
  row,
  review,
}: {
  verb: string;
  row: PortableRow;
  review: ProposalReview;
}) {
  const chip = (side: Side, { attribute: { name, uri }, test }: PortableTerm, more = "") => (
    <NamedChip owner={partyOf(review, side)} name={name} uri={uri} rest={testText(test) + more} />
  );
  return (
    <div className="row wrap">
      <span className="change-verb">{verb}</span>
      {row.when.length === 0 && <strong>everyone</strong>}
      {row.when.map((mention, index) => (
        <Fragment key={index}>
          {index > 0 && <span className="faint">and</span>}
          {chip("domain", mention)}
        </Fragment>
      ))}
      <ArrowRight className="faint" role="img" aria-label="grants" />
      {chip("host", row.grant, templateText(row.value))}
    </div>
  );
}
