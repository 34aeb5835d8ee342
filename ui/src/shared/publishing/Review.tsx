import { CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import type { ContractDifference, Leak, PublishReview, Severity } from "../../backend";
import { Link } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { closeDialog } from "../../kit/Dialog";
import { Field } from "../../kit/inputs";
import { Notice, Prose, placeText, SeverityIcon } from "../../kit/notices";
import { reveal } from "../../workspace/location";
import { FINDING_TITLES } from "../findings/findings";
import "./publishing.css";

/** What the user should know before publishing one service. */
export function Review({ review }: { review: PublishReview }) {
  const { changes, leaks, diagnostics, findings } = review;
  const points = [
    ...diagnostics.map(({ severity, message, place }) => ({
      severity,
      text: message,
      where: place && placeText(place),
    })),
    ...findings.map(({ severity, message, code }) => ({
      severity,
      text: message,
      where: FINDING_TITLES[code],
    })),
  ];
  return (
    <div className="review stack">
      <Verdict review={review} />
      {changes.length > 0 && (
        <Differences label={`Changes since version ${review.previous}`} changes={changes} />
      )}
      <Leaks leaks={leaks} />
      {points.length > 0 && (
        <Field label="Findings">
          <Capped items={points} show={(point, index) => <Point key={index} {...point} />} />
        </Field>
      )}
      {points.length + leaks.length === 0 && <Fine>No leak, and no open error or warning.</Fine>}
    </div>
  );
}

function Verdict({ review }: { review: PublishReview }) {
  const { id, outcome, version, previous, can_turn_away } = review;
  if (outcome === "blocked") {
    const fix = () => {
      closeDialog();
      reveal(id);
    };
    return (
      <Notice severity="error">
        <strong>The promotion is blocked, so it cannot be published.</strong>
        <Link onClick={fix}>Fix it in the preview</Link>
      </Notice>
    );
  }
  if (outcome === "unchanged")
    return <Fine>The contract is the same, so version {version} stays on offer.</Fine>;
  if (previous === null) return <Fine>This is its first version.</Fine>;
  if (!can_turn_away)
    return <Fine>The changes in version {version} turn away no existing caller.</Fine>;
  return (
    <Notice severity="warning">
      <strong>Version {version} can turn away existing callers.</strong>
    </Notice>
  );
}

export function Differences(props: { label: string; changes: ContractDifference[] }) {
  return (
    <Field label={props.label}>
      <Capped
        items={props.changes}
        show={({ text, can_turn_away }, index) => (
          <Point key={index} severity={can_turn_away ? "warning" : "note"} text={text} />
        )}
      />
    </Field>
  );
}

export function Leaks({ leaks }: { leaks: Leak[] }) {
  if (leaks.length === 0) return null;
  return (
    <Field label="Leaks" help="An export or a push stops at a leak until you accept it by name.">
      <Capped
        items={leaks}
        show={({ message, file, line }, index) => (
          <Point key={index} severity="warning" text={message} where={`${file}:${line}`} />
        )}
      />
    </Field>
  );
}

function Point(props: { severity: Severity; text: string; where?: string | null }) {
  return (
    <div className="point">
      <SeverityIcon severity={props.severity} />
      <span className="grow">
        <Prose text={props.text} />
        {props.where && <span className="help">{props.where}</span>}
      </span>
    </div>
  );
}

function Fine({ children }: { children: ReactNode }) {
  return (
    <p className="point">
      <CircleCheck className="fine" />
      <span className="grow">{children}</span>
    </p>
  );
}
