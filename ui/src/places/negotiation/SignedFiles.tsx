import { Download } from "lucide-react";
import { call, type ProposalSummary } from "../../backend";
import { Button } from "../../kit/Button";
import { FailureView } from "../../kit/FailureView";
import { Section } from "../../kit/layout";
import { timeText } from "../../kit/time";
import { report, showToast } from "../../kit/toast";
import { useAsk } from "../../workspace/useAsk";

/** Both sides' files of a proposal, each to be saved again. */
export function SignedFiles({ proposal: { id, round: rounds } }: { proposal: ProposalSummary }) {
  const asked = useAsk("signed_files", id);
  const files = asked.answer;
  if (!files) return <FailureView {...asked} />;
  const save = async (round: number) =>
    showToast({ text: "Signed file saved", path: await call("save_signed", [id, round]) });
  return (
    <Section title="Signed files">
      <div className="stack tight">
        {files.map(({ round, sender, stance, at }) => (
          <div key={round} className="row signed-file">
            <span className="faint">Round {round}</span>
            <span className="clip grow">
              {sender} {stance}
            </span>
            <span className="faint">{timeText(at)}</span>
            <Button
              look="quiet"
              icon={Download}
              aria-label={`Save the file of round ${round}`}
              onClick={() => report(() => save(round))}
            >
              Save…
            </Button>
          </div>
        ))}
      </div>
      {files.length < rounds && !asked.stale && (
        <p className="help">Files that an earlier release exchanged were not all kept.</p>
      )}
    </Section>
  );
}
