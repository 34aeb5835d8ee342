import { CircleCheck, LoaderCircle, X } from "lucide-react";
import { showFinding, TITLES } from "../access/findings";
import type { Finding, Problem } from "../backend";
import { Button, IconButton } from "../kit/Button";
import { Capped } from "../kit/Capped";
import { Notice, Prose, placeText, SeverityIcon } from "../kit/notices";
import { count } from "../kit/text";
import { Working } from "../workspace/Answered";
import { DomainMark } from "../workspace/DomainMark";
import { useFederation } from "../workspace/store";
import { perform } from "./actions";
import { navigate, useNavigation } from "./navigation";
import { useProblems } from "./useProblems";

export function ProblemsToggle() {
  const { problems, unlisted, checking } = useProblems();
  const shown = useNavigation((state) => state.problemsShown);
  const worst = problems[0]?.severity;
  const known = worst && count(problems.length + unlisted, "problem");
  const [icon, text] = {
    complete: worst
      ? [<SeverityIcon key={worst} severity={worst} />, known]
      : [<CircleCheck key="good" className="good" />, "No problems"],
    running: [
      <LoaderCircle key="running" className="spinning" />,
      known ? `${known}, checking…` : "Checking…",
    ],
    failed: [<SeverityIcon key="failed" severity="error" />, "Not checked"],
  }[checking];
  return (
    <Button
      look="quiet"
      className="problems-toggle"
      aria-expanded={shown}
      onClick={() => perform("problems")}
    >
      {icon}
      {text}
    </Button>
  );
}

export function Problems() {
  return (
    <section className="problems" aria-label="Problems">
      <header className="bar">
        <h2 className="grow">Problems</h2>
        <IconButton icon={X} label="Hide problems" onClick={() => perform("problems")} />
      </header>
      <div className="scroll">
        <ProblemList />
      </div>
    </section>
  );
}

export function ProblemList() {
  const { problems, unlisted, checking, failure, retry } = useProblems();
  return (
    <>
      {failure && (
        <Notice severity="error">
          <span>
            Who gets in has not been checked. <Prose text={failure.message} />
          </span>
          <button type="button" className="link" onClick={retry}>
            Check again
          </button>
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
        items={problems}
        show={(problem, index) =>
          "finding" in problem ? (
            <FindingEntry key={index} finding={problem.finding} />
          ) : (
            <PromotionEntry key={index} {...problem.promotion} />
          )
        }
      />
      {unlisted > 0 && (
        <button
          type="button"
          className="link more"
          onClick={() => navigate({ place: "access", accessTab: "findings" })}
        >
          And {count(unlisted, "further finding")}, by domain
        </button>
      )}
    </>
  );
}

function FindingEntry({ finding }: { finding: Finding }) {
  return (
    <button type="button" className="entry" onClick={() => showFinding(finding)}>
      <SeverityIcon severity={finding.severity} />
      <span className="grow">
        <Prose text={finding.message} />
      </span>
      <span className="muted whereabouts">{TITLES[finding.code]}</span>
    </button>
  );
}

function PromotionEntry({ service, diagnostic }: Problem) {
  const record = useFederation().get("service", service);
  return (
    <button
      type="button"
      className="entry"
      onClick={() =>
        navigate({ place: "services", serviceView: "promotion", selected: service, diagnostic })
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
    </button>
  );
}
