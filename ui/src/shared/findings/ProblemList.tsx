import { CircleCheck } from "lucide-react";
import type { Finding, Problem } from "../../backend";
import { EntryButton, Link } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { Notice, Prose, placeText, SeverityIcon } from "../../kit/notices";
import { count } from "../../kit/text";
import { Working } from "../../workspace/AnswerView";
import { navigate } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { DomainMark } from "../records/DomainMark";
import { FINDING_TITLES, showFinding } from "./findings";
import { useProblems } from "./useProblems";
export function ProblemList() {
  const { problems, unlisted, checking, failure, retry } = useProblems();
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
        <Link className="more" onClick={() => navigate({ place: "access", tab: "findings" })}>
          And {count(unlisted, "further finding")}, by domain
        </Link>
      )}
    </>
  );
}

function FindingEntry({ finding }: { finding: Finding }) {
  return (
    <EntryButton onClick={() => showFinding(finding)}>
      <SeverityIcon severity={finding.severity} />
      <span className="grow">
        <Prose text={finding.message} />
      </span>
      <span className="muted whereabouts">{FINDING_TITLES[finding.code]}</span>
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
