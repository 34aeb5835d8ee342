import { CircleCheck, LoaderCircle, X } from "lucide-react";
import { Button, IconButton } from "../kit/Button";
import { SeverityIcon } from "../kit/notices";
import { count } from "../kit/text";
import { ProblemList } from "../shared/findings/ProblemList";
import { useProblems } from "../shared/findings/useProblems";
import { perform, useProblemsShown } from "./actions";

export function ProblemsToggle() {
  const { problems, unlisted, checking } = useProblems();
  const shown = useProblemsShown();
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
