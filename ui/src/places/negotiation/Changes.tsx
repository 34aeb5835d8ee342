import { useState } from "react";
import type { Answer, ItemReview, ProposalReview } from "../../backend";
import { Button, Link } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { SearchBox } from "../../kit/inputs";
import { Section } from "../../kit/layout";
import { Notice } from "../../kit/notices";
import { count, matches } from "../../kit/text";
import { report } from "../../kit/toast";
import { AddChange } from "./AddChange";
import { ChangeCard } from "./ChangeCard";
import { negotiate } from "./negotiate";

/** More than a screen holds. */
const MANY = 6;

export function Changes({ review }: { review: ProposalReview }) {
  const { id, items, stance } = review;
  const [query, setQuery] = useState("");
  const unanswered = items.filter(({ status }) => status === "unanswered").length;
  const answerRest = (answer: Answer) => () =>
    report(() => negotiate({ step: "answer", proposal: id, number: null, answer }));
  const rest = unanswered === items.length ? "all" : "the rest";
  const shown = items.filter((item) => matches(query, item.text, wordsFor(item)));
  return (
    <Section
      title={items.length > 0 ? count(items.length, "change") : "Changes"}
      tools={
        <>
          {(items.length > MANY || query) && (
            <SearchBox label="Search changes" value={query} onChange={setQuery} />
          )}
          {stance !== null && unanswered > 0 && (
            <>
              <Button onClick={answerRest("accept")}>Accept {rest}</Button>
              <Button onClick={answerRest("reject")}>Reject {rest}</Button>
            </>
          )}
        </>
      }
    >
      <p className="muted standing">{standing(review, unanswered)}</p>
      <Collisions review={review} onShow={items.length > MANY ? setQuery : undefined} />
      <Capped
        items={shown}
        show={(item) => <ChangeCard key={item.number} review={review} item={item} />}
      />
      {query && shown.length === 0 && <p className="faint">Nothing matches.</p>}
      {stance !== null && <AddChange review={review} />}
    </Section>
  );
}

/** Lets a search find changes by their standing. */
const wordsFor = ({ status, collision }: ItemReview) => `${status} ${collision ? "collides" : ""}`;

function standing({ state, stance, them, changes }: ProposalReview, unanswered: number): string {
  switch (state) {
    case "draft":
      return changes === 0
        ? "Add what you ask for. Nothing that is in force is touched."
        : `Nothing takes effect until ${them} has accepted it.`;
    case "sent":
      return `Give the signed file to ${them}. Nothing is in force yet.`;
    case "received":
      if (stance === "asks") return `${count(unanswered, "change")} left for you to answer.`;
      if (stance === "accepts") return "You accept what they offer. Sending puts it in force here.";
      if (stance === "rejects") return "No change is left. Sending closes the proposal.";
      return `Your answer is a new offer. It takes effect once ${them} has accepted it.`;
    case "in-force":
      return "Both sides have accepted it.";
    case "rejected":
      return "It was rejected, and closed.";
    case "abandoned":
      return "It was abandoned here, and changed nothing. A late answer is refused.";
  }
}

export function Collisions(props: { review: ProposalReview; onShow?: (query: string) => void }) {
  const { review, onShow } = props;
  const number = review.items.filter(({ collision }) => collision !== null).length;
  if (number === 0) return null;
  const consequence =
    review.state === "in-force"
      ? "That is left out here, so the two sides differ until a new proposal settles it."
      : review.state === "sent"
        ? "If they accept, only the rest takes effect here."
        : review.subject.kind !== "border"
          ? "Reject or counter what collides, and the rest can go ahead."
          : review.side === "domain"
            ? "Sum up again before you send it."
            : "Reject it, and say why in a comment.";
  return (
    <Notice severity="error">
      <span>
        {count(number, "change collides", "changes collide")} with what is in force here.{" "}
        {consequence} {onShow && <Link onClick={() => onShow("collides")}>Show only those</Link>}
      </span>
    </Notice>
  );
}
