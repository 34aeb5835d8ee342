import { useState } from "react";
import type { Id, Side, SubjectKind } from "../../backend";
import { Dialog } from "../../kit/Dialog";
import { SegmentedField, SelectField, TextField } from "../../kit/inputs";
import { Notice } from "../../kit/notices";
import { DomainField } from "../../shared/records/DomainPicker";
import { reveal } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { AdmitsCheck } from "./border";
import { negotiate } from "./negotiate";

/** A rollover starts from Keys. */
type About = Exclude<SubjectKind, "rollover">;

const SUBJECTS: { value: About; label: string }[] = [
  { value: "outbound", label: "Outbound table" },
  { value: "agreement", label: "Agreement" },
  { value: "attributes", label: "Attributes" },
  { value: "contracts", label: "Contracts" },
  { value: "border", label: "Border summary" },
  { value: "token-services", label: "Token services" },
];

const HELP = {
  outbound: "What one domain's attributes mean in the federation. The two settle it.",
  agreement: "What a provider accepts directly from a partner, and on which terms.",
  attributes: "The shared attributes and values. One domain settles them with the federation.",
  contracts: "One domain's promoted contracts, for the federation to publish.",
  "token-services": "Who issues one domain's tokens, and the certificates that sign them.",
  border:
    "What your domain's tables do as a whole, with no local attribute, user or rule. It lets all members find escalations that run through it.",
};

export function NewProposalDialog({ first }: { first: Id }) {
  const federation = useFederation();
  // Whoever keeps a workspace mostly speaks for the same side as last time.
  const [last] = federation.snapshot.proposals;
  const [kind, setKind] = useState<About>(
    SUBJECTS.find(({ value }) => value === last?.subject.kind)?.value ?? "outbound",
  );
  const { kept_elsewhere } = federation.snapshot;
  const own = federation.domainIds().filter((id) => !kept_elsewhere.includes(id));
  const [wanted, setDomain] = useState(last?.subject.domain ?? own[0] ?? first);
  const [chosen, setChosen] = useState(last?.subject.provider);
  const [side, setSide] = useState<Side>(last?.side ?? (own.length > 0 ? "domain" : "host"));
  const [title, setTitle] = useState("");
  const [admits, setAdmits] = useState(false);
  // Only the workspace that has a domain's tables can sum them up.
  const domains = kind === "border" ? own : federation.domainIds();
  const domain = domains.includes(wanted) ? wanted : (domains[0] ?? first);
  const others = domains.filter((id) => id !== domain);
  const provider =
    kind === "agreement" ? (others.find((id) => id === chosen) ?? others[0] ?? null) : null;
  const domainLabel = kind === "agreement" ? "Partner" : "Domain";
  const obstacle =
    kind === "agreement" && provider === null
      ? "An agreement takes a second domain. Add it in Domains."
      : domains.length === 0 &&
        "No domain is kept in this workspace. Each member sends its own summary.";

  async function run() {
    const subject = { kind, domain, provider };
    const { created } = await negotiate(
      kind === "border"
        ? { step: "start", subject, side: "domain", title, changes: [{ kind, admits }] }
        : { step: "start", subject, side, title, changes: [] },
    );
    const id = created.at(-1);
    if (id !== undefined) reveal(id);
  }

  return (
    <Dialog
      title="New proposal"
      wide
      text="Drafting touches nothing that is in force."
      action={{ label: "Start drafting", run, disabled: !!obstacle }}
    >
      <TextField label="Title" placeholder="Optional" value={title} onChange={setTitle} />
      <SegmentedField
        label="About"
        help={HELP[kind]}
        options={SUBJECTS}
        value={kind}
        onChange={setKind}
      />

      <div className="row fields">
        {domains.length > 0 && (
          <DomainField label={domainLabel} among={domains} value={domain} onChange={setDomain} />
        )}
        {provider !== null && (
          <DomainField label="Provider" among={others} value={provider} onChange={setChosen} />
        )}
      </div>
      {obstacle ? (
        <Notice severity="note">{obstacle}</Notice>
      ) : kind === "border" ? (
        <AdmitsCheck checked={admits} onChange={setAdmits} />
      ) : (
        <SelectField<Side>
          label="You speak for"
          options={[
            { value: "domain", label: federation.nameOf(domain) },
            { value: "host", label: federation.nameOf(provider) },
          ]}
          value={side}
          onChange={setSide}
        />
      )}
    </Dialog>
  );
}
