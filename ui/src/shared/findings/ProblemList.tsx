import { ChevronDown, CircleCheck } from "lucide-react";
import { useState } from "react";
import type { Cause, Problem } from "../../backend";
import { EntryButton, Link } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { Notice, Prose, placeText, SeverityIcon } from "../../kit/notices";
import { count } from "../../kit/text";
import { Working } from "../../workspace/AnswerView";
import { navigate } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { DomainMark } from "../records/DomainMark";
import { FINDING_TITLES, reachText, showCause } from "./findings";
import { fold } from "./folding";
import { type AnyProblem, useProblems } from "./useProblems";

const MOST_OF_A_KIND = 3;

export function ProblemList() {
  const { problems, checking, failure, retry } = useProblems();
  const { checked_elsewhere } = useFederation().snapshot;
  return (
    <>
      {failure && (
        <Notice severity="error">
          <span>
            Who gets in has not been checked. <Prose text={failure.message} />
          </span>
          <Link onClick={retry}>Check again</Link>
        </Notice>
      )}
      {checking === "running" && <Working text="Checking who gets in…" />}
      {checking === "complete" && problems.length === 0 && (
        <p className="entry muted">
          <CircleCheck className="good" />
          No promotion is blocked, and the check of who gets in found no open error or warning.
        </p>
      )}
      <Capped
        items={fold(problems, kindOf, MOST_OF_A_KIND)}
        show={(entry, index) =>
          "item" in entry ? show(entry.item, index) : <More key={entry.kind} more={entry.more} />
        }
      />
      {checked_elsewhere && <p className="list-note">{checked_elsewhere}</p>}
    </>
  );
}

function kindOf(problem: AnyProblem): string | null {
  if ("promotion" in problem) return `promotion ${problem.promotion.diagnostic.code}`;
  const { is_joint, severity, code } = problem.cause;
  return is_joint ? null : `${severity} ${code}`;
}

function show(problem: AnyProblem, index: number) {
  return "cause" in problem ? (
    <CauseEntry key={index} cause={problem.cause} />
  ) : (
    <PromotionEntry key={index} {...problem.promotion} />
  );
}

function More({ more }: { more: [AnyProblem, ...AnyProblem[]] }) {
  const [isOpen, setOpen] = useState(false);
  if (isOpen) return <Capped items={more} show={show} />;
  const [first] = more;
  const kind = "cause" in first ? FINDING_TITLES[first.cause.code].toLowerCase() : "promotion";
  return (
    <EntryButton className="muted" onClick={() => setOpen(true)}>
      <ChevronDown />
      {count(more.length, `more ${first.severity}`)} of this kind ({kind})
    </EntryButton>
  );
}

function CauseEntry({ cause }: { cause: Cause }) {
  const federation = useFederation();
  return (
    <EntryButton onClick={() => showCause(federation, cause)}>
      <SeverityIcon severity={cause.severity} />
      <span className="grow">
        <Prose text={cause.message} />
      </span>
      <span className="muted whereabouts">
        {FINDING_TITLES[cause.code]}
        {(cause.change || cause.findings > 1) && ` · ${reachText(cause)}`}
      </span>
    </EntryButton>
  );
}

function PromotionEntry({ service, diagnostic }: Problem) {
  const record = useFederation().get("service", service);
  return (
    <EntryButton
      onClick={() =>
        navigate({ place: "services", tab: "promotion", selected: service, diagnostic })
      }
    >
      <SeverityIcon severity={diagnostic.severity} />
      <span className="grow">
        <Prose text={diagnostic.message} />
      </span>
      <span className="row muted whereabouts">
        <DomainMark id={record?.domain ?? null} />
        <span className="clip">{record?.name}</span>
        {diagnostic.place && <span className="clip faint">{placeText(diagnostic.place)}</span>}
      </span>
    </EntryButton>
  );
}
