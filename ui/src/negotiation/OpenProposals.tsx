import { reveal } from "../frame/navigation";
import { Capped } from "../kit/Capped";
import { Section } from "../kit/layout";
import { DomainMark } from "../workspace/DomainMark";
import { useFederation } from "../workspace/store";
import { StateBadge } from "./StateBadge";
import { isOpen, theirParty } from "./steps";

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
            <button
              type="button"
              className="entry"
              key={proposal.id}
              onClick={() => reveal(proposal.id)}
            >
              <DomainMark id={theirParty(proposal)} />
              <span className="clip">{proposal.title}</span>
              <span className="clip grow faint">with {proposal.them}</span>
              <StateBadge state={proposal.state} />
            </button>
          )}
        />
      </div>
    </Section>
  );
}
