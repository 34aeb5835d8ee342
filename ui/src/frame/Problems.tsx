import { CircleCheck, LoaderCircle, X } from "lucide-react";
import { Button, IconButton } from "../kit/Button";
import { ErrorBoundary } from "../kit/ErrorBoundary";
import { SeverityIcon } from "../kit/notices";
import { count } from "../kit/text";
import { ProblemList } from "../shared/findings/ProblemList";
import { useProblems } from "../shared/findings/useProblems";
import { perform, useProblemsShown } from "./actions";

export function ProblemsToggle() {
  return (
    <Button
      look="quiet"
      className="problems-toggle"
      aria-expanded={useProblemsShown()}
      onClick={() => perform("problems")}
    >
      <ErrorBoundary name="The count of problems" around={() => NOT_CHECKED}>
        <ProblemCount />
      </ErrorBoundary>
    </Button>
  );
}

const NOT_CHECKED = [<SeverityIcon key="failed" severity="error" />, "Not checked"];

function ProblemCount() {
  const { problems, checking } = useProblems();
  const worst = problems[0]?.severity;
  const known = worst && count(problems.length, "problem");
  return {
    complete: worst
      ? [<SeverityIcon key={worst} severity={worst} />, known]
      : [<CircleCheck key="good" className="good" />, "No problems"],
    running: [
      <LoaderCircle key="running" className="spinning" />,
      known ? `${known}, checking…` : "Checking…",
    ],
    failed: NOT_CHECKED,
  }[checking];
}

export function Problems() {
  return (
    <section className="problems" aria-label="Problems">
      <header className="bar">
        <h2 className="grow">Problems</h2>
        <IconButton icon={X} label="Hide problems" onClick={() => perform("problems")} />
      </header>
      <div className="scroll">
        <ErrorBoundary name="The problems">
          <ProblemList />
        </ErrorBoundary>
      </div>
    </section>
  );
}
