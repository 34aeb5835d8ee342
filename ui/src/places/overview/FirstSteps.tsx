import { ChevronRight, CircleCheck, CircleDashed } from "lucide-react";
import type { Id, ProposalState } from "../../backend";
import { EntryButton } from "../../kit/Button";
import { Section } from "../../kit/layout";
import { useDifferenceProposal, useSummaryProposal } from "../../shared/members/proposing";
import { StateBadge } from "../../shared/proposals/StateBadge";
import { navigate } from "../../workspace/location";
import { useFederation } from "../../workspace/store";

/** For a member that has joined, until the federation has its border summary. */
export function FirstSteps() {
  const federation = useFederation();
  const { kept_elsewhere, borders } = federation.snapshot;
  const own = federation.all("domain").filter(({ id }) => !kept_elsewhere.includes(id));
  const [domain] = own;
  // Joining makes the workspace before its first bundle is confirmed, which may be put off.
  const awaitsBundle = domain?.kept_here && federation.attributesOf(null).length === 0;
  if (!domain || !(federation.settings.bundle_date || awaitsBundle)) return null;
  return borders.some(([, of]) => own.some(({ id }) => id === of)) ? null : (
    <Steps domain={domain.id} />
  );
}

interface Step {
  text: string;
  isDone: boolean;
  /** Of its proposal, while that is under way. */
  state?: ProposalState;
  take: () => unknown;
}

function Steps({ domain }: { domain: Id }) {
  const federation = useFederation();
  const rows = useDifferenceProposal({ kind: "outbound", domain, provider: null });
  const summary = useSummaryProposal(domain);
  const tables = federation.all("row").filter(({ table }) => table.of === domain);
  const sends = tables.some(({ table }) => table.kind === "outbound");
  const map = () => navigate({ place: "mappings", domain, partner: null });
  const steps: Step[] = [
    {
      text: "Import the federation's bundle",
      isDone: !!federation.settings.bundle_date,
      take: () => navigate({ place: "registry", tab: "bundles" }),
    },
    {
      text: "Declare your attributes, or import them",
      isDone: federation.attributesOf(domain).length > 0,
      take: () => navigate({ place: "domains", domain, tab: "attributes" }),
    },
    { text: "Map them to the federation's", isDone: tables.length > 0, take: map },
    {
      text: "Agree your outbound rows with the federation",
      isDone: federation.snapshot.proposals.some(
        ({ subject, state }) =>
          subject.kind === "outbound" && subject.domain === domain && state === "in-force",
      ),
      state: rows.state,
      take: sends || rows.isBegun ? rows.open : map,
    },
    {
      text: "Send your border summary, so that all can find escalations through you",
      isDone: false,
      state: summary.state,
      take: summary.open,
    },
  ];
  const next = steps.find(({ isDone }) => !isDone);
  return (
    <Section
      title={`First steps for ${federation.nameOf(domain)}`}
      tools={
        <span className="faint">
          {steps.filter(({ isDone }) => isDone).length} of {steps.length} done
        </span>
      }
    >
      <div className="scroll first-steps">
        {steps.map((step) => (
          <EntryButton key={step.text} aria-current={step === next} onClick={step.take}>
            {step.isDone ? (
              <CircleCheck className="good" role="img" aria-label="Done" />
            ) : (
              <CircleDashed className="faint" />
            )}
            <span className={step.isDone ? "grow muted" : "grow"}>{step.text}</span>
            {step.state && <StateBadge state={step.state} />}
            <ChevronRight className="faint" />
          </EntryButton>
        ))}
      </div>
    </Section>
  );
}
