import { CircleCheck, CircleDashed } from "lucide-react";
import type { Id } from "../../backend";
import { EntryButton } from "../../kit/Button";
import { Section } from "../../kit/layout";
import { useDifferenceProposal, useSummaryProposal } from "../../shared/members/proposing";
import { navigate } from "../../workspace/location";
import { useFederation } from "../../workspace/store";

/** For a member that has joined, until the federation has its border summary. */
export function FirstSteps() {
  const federation = useFederation();
  const { kept_elsewhere, borders } = federation.snapshot;
  const own = federation.domainIds().filter((id) => !kept_elsewhere.includes(id));
  const [domain] = own;
  if (!federation.settings.bundle_date || domain === undefined) return null;
  return borders.some(([, of]) => own.includes(of)) ? null : <Steps domain={domain} />;
}

function Steps({ domain }: { domain: Id }) {
  const federation = useFederation();
  const rows = useDifferenceProposal({ kind: "outbound", domain, provider: null });
  const summary = useSummaryProposal(domain);
  const tables = federation.all("row").filter(({ table }) => table.of === domain);
  const sends = tables.some(({ table }) => table.kind === "outbound");
  const map = () => navigate({ place: "mappings", domain, partner: null });
  const steps = [
    {
      text: "Declare your attributes, or import them",
      isDone: federation.attributesOf(domain).length > 0,
      take: () => navigate({ place: "domains", domain, tab: "attributes" }),
    },
    { text: "Map them to the federation's", isDone: tables.length > 0, take: map },
    {
      text: "Agree your outbound rows with the federation",
      isDone: federation.snapshot.proposals.some(
        ({ subject, state }) => subject.kind === "outbound" && state === "in-force",
      ),
      take: sends ? rows.open : map,
    },
    {
      text: "Send your border summary, so that all can find escalations through you",
      isDone: false,
      take: summary.open,
    },
  ];
  return (
    <Section title={`First steps for ${federation.nameOf(domain)}`}>
      <div className="scroll first-steps">
        {steps.map(({ text, isDone, take }) => (
          <EntryButton key={text} onClick={take}>
            {isDone ? <CircleCheck aria-label="Done" /> : <CircleDashed className="faint" />}
            <span className={isDone ? "muted" : undefined}>{text}</span>
          </EntryButton>
        ))}
      </div>
    </Section>
  );
}
