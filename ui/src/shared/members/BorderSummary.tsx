import type { Id } from "../../backend";
import { Button } from "../../kit/Button";
import { Section } from "../../kit/layout";
import { Notice } from "../../kit/notices";
import { AnswerView } from "../../workspace/AnswerView";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";
import { useCheck } from "../findings/findings";
import { StateBadge } from "../proposals/StateBadge";
import { useSummaryProposal } from "./proposing";
import { SummaryLines } from "./SummaryLines";

/** What the other members know of a domain's tables. Nothing where one workspace holds them all. */
export function BorderSummary({ domain }: { domain: Id }) {
  const { snapshot, settings } = useFederation();
  const [record] = snapshot.borders.find(([, of]) => of === domain) ?? [];
  const isOwn = !snapshot.kept_elsewhere.includes(domain);
  const stale = useCheck().answer?.findings.find(
    ({ code, key }) => code === "stale-summary" && key.domain === domain,
  );
  const proposal = useSummaryProposal(domain);
  if (record === undefined && isOwn && !settings.bundle_date) return null;
  return (
    <Section title="Border summary">
      {stale && <Notice severity="warning" text={stale.message} />}
      {record !== undefined ? (
        <>
          <p className="muted">
            {isOwn
              ? "All that the other members know of this domain's tables, as it was last agreed."
              : "What this domain says that its tables do as a whole. Nobody else can check it."}
          </p>
          <Lines domain={domain} />
        </>
      ) : (
        <p className="muted">
          {isOwn
            ? "The other members cannot yet find escalations that run through this domain. A summary lets them, and names no local attribute, user or rule."
            : "Its tables are in its own workspace, and it has sent no summary. An escalation that runs through it cannot show here."}
        </p>
      )}
      {isOwn && (
        <div className="row">
          <Button onClick={proposal.open}>
            {proposal.isBegun ? "Open the proposal" : "Propose a summary"}
          </Button>
          {proposal.state && <StateBadge state={proposal.state} />}
        </div>
      )}
    </Section>
  );
}

function Lines({ domain }: { domain: Id }) {
  return (
    <AnswerView asked={useAsk("border_lines", domain)}>
      {(lines) => <SummaryLines lines={lines} />}
    </AnswerView>
  );
}
