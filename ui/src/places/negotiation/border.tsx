/** A domain's border summary as the one change of a proposal. */

import { RefreshCw } from "lucide-react";
import { useState } from "react";
import type { ItemReview, ProposalReview } from "../../backend";
import { DialogButton } from "../../kit/Dialog";
import { Check } from "../../kit/inputs";
import { SummaryLines } from "../../shared/members/SummaryLines";
import { ChangeDialog } from "./ChangeDialog";

export function AdmitsCheck(props: { checked: boolean; onChange: (checked: boolean) => void }) {
  return <Check {...props}>Also say whom the domain's published actions admit</Check>;
}

export function SummaryChange({ item: { text, lines } }: { item: ItemReview }) {
  return (
    <>
      <p>{text}</p>
      <SummaryLines lines={lines} />
    </>
  );
}

/** Only the domain can give its summary another form. */
export function SumUpButton({ review }: { review: ProposalReview }) {
  if (review.side !== "domain") return null;
  return (
    <DialogButton icon={RefreshCw} dialog={<SummaryForm review={review} />}>
      {review.items.length > 0 ? "Sum up again…" : "Sum up…"}
    </DialogButton>
  );
}

function SummaryForm({ review }: { review: ProposalReview }) {
  const change = review.items[0]?.change;
  const [admits, setAdmits] = useState(change?.kind === "border" && change.summary.admits !== null);
  return (
    <ChangeDialog
      review={review}
      number={null}
      title="Sum up the tables as they are now"
      read={() => ({ kind: "border", admits })}
    >
      <AdmitsCheck checked={admits} onChange={setAdmits} />
    </ChangeDialog>
  );
}
