import { CircleCheck, X } from "lucide-react";
import { useJobs } from "../backend";
import { Button, IconButton } from "../kit/Button";
import { Capped } from "../kit/Capped";
import { Prose, placeText, SeverityIcon } from "../kit/notices";
import { count } from "../kit/text";
import { DomainMark } from "../workspace/DomainMark";
import { useFederation, useStore } from "../workspace/store";
import { perform } from "./actions";
import { navigate, useNavigation } from "./navigation";

export function ProblemsToggle() {
  const { problems } = useFederation().snapshot;
  const shown = useNavigation((state) => state.problemsShown);
  // What is known to be out of date must not show as all clear.
  const unreadable = useStore((state) => !!state.unreadable);
  const busy = useJobs(({ running }) =>
    [...running.values()].some((job) => job.name === "current" && job.progress),
  );
  const doubt = unreadable ? "Not checked" : busy && "Checking…";
  const worst = doubt ? "note" : problems[0]?.diagnostic.severity;
  return (
    <Button
      look="quiet"
      className="problems-toggle"
      aria-expanded={shown}
      onClick={() => perform("problems")}
    >
      {worst ? <SeverityIcon severity={worst} /> : <CircleCheck className="good" />}
      {/* It names what was checked, lest it be read as a verdict on who gets in. */}
      {doubt || (worst ? count(problems.length, "problem") : "No promotion problems")}
    </Button>
  );
}

export function Problems() {
  const federation = useFederation();
  const { problems } = federation.snapshot;
  return (
    <section className="problems" aria-label="Problems">
      <header className="bar">
        <h2 className="grow">Problems</h2>
        <IconButton icon={X} label="Hide problems" onClick={() => perform("problems")} />
      </header>
      <div className="scroll">
        {problems.length === 0 && (
          <p className="list-note">
            No contract that is marked as promoted has a block or a warning.
          </p>
        )}
        <Capped
          items={problems}
          show={({ service, diagnostic }, index) => (
            <button
              type="button"
              className="entry"
              key={index}
              onClick={() =>
                navigate({
                  place: "services",
                  serviceView: "promotion",
                  selected: service,
                  diagnostic,
                })
              }
            >
              <SeverityIcon severity={diagnostic.severity} />
              <span className="grow">
                <Prose text={diagnostic.message} />
              </span>
              <span className="row muted whereabouts">
                <DomainMark id={federation.get("service", service)?.domain ?? null} />
                <span className="clip">{federation.get("service", service)?.name}</span>
                {diagnostic.place && (
                  <span className="clip faint">{placeText(diagnostic.place)}</span>
                )}
              </span>
            </button>
          )}
        />
      </div>
    </section>
  );
}
