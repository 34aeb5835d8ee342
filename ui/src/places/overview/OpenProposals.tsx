import { EntryButton } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { Section } from "../../kit/layout";
import { isOpen, theirParty } from "../../shared/proposals/parties";
import { StateBadge } from "../../shared/proposals/StateBadge";
import { DomainMark } from "../../shared/records/DomainMark";
import { reveal } from "../../workspace/location";
import { useFederation } from "../../workspace/store";

/** For the Overview. Those that wait for this side come first. */
export function OpenProposals() {
  const open = useFederation()
    .snapshot.proposals.filter(isOpen)
    .sort((a, b) => Number(b.state === "received") - Number(a.state === "received"));
  if (open.length === 0) return null;
  return (
    <Section title="Open proposals">
      <div className="scroll open-proposals">
        <Capped
          items={open}
          show={(proposal) => (
            <EntryButton key={proposal.id} onClick={() => reveal(proposal.id)}>
              <DomainMark id={theirParty(proposal)} />
              <span className="clip">{proposal.title}</span>
              <span className="clip grow faint">with {proposal.them}</span>
              <StateBadge state={proposal.state} />
            </EntryButton>
          )}
        />
      </div>
    </Section>
  );
}
