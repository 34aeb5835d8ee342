import { PackageOpen, PackagePlus } from "lucide-react";
import type { BundlePlan } from "../../../backend";
import { Button, Link } from "../../../kit/Button";
import { Capped } from "../../../kit/Capped";
import { DialogButton, showDialog } from "../../../kit/Dialog";
import { Section } from "../../../kit/layout";
import { Badge, Notices } from "../../../kit/notices";
import { count } from "../../../kit/text";
import { timeText } from "../../../kit/time";
import { report } from "../../../kit/toast";
import { DeleteButton } from "../../../shared/records/RecordInspector";
import { CertificateCard } from "../../../shared/signing/CertificateCard";
import { LastDay } from "../../../shared/signing/LastDay";
import { AnswerView } from "../../../workspace/AnswerView";
import { navigate } from "../../../workspace/location";
import { useFederation } from "../../../workspace/store";
import { useAsk } from "../../../workspace/useAsk";
import { AnnounceDialog } from "./AnnounceDialog";
import { ExportDialog } from "./ExportDialog";
import { chooseBundle } from "./ImportDialog";

/** The federation's side and a member's. Once a bundle was imported, the member's comes first. */
export function Bundles() {
  const isMember = useFederation().settings.bundle_date !== null;
  return (
    <div className="scroll">
      <div className="page">
        {!isMember && <Given />}
        <Received />
        <Signers />
        {isMember && <Given />}
      </div>
    </div>
  );
}

function Given() {
  const asked = useAsk("bundle_plan", null);
  return (
    <Section
      title="Give to the members"
      tools={
        <DialogButton icon={PackagePlus} dialog={<ExportDialog />}>
          Export a bundle…
        </DialogButton>
      }
    >
      <p className="muted">
        One signed zip with the published contracts, the federated attributes and metadata, the
        members with their border summaries, and a catalogue that opens in any browser. It holds no
        domain's attributes, rows, rules or users.
      </p>
      <AnswerView asked={asked}>{(plan) => <Contents plan={plan} />}</AnswerView>
      <div className="row">
        <Link onClick={() => showDialog(<AnnounceDialog />)}>Announce the next certificate…</Link>
      </div>
    </Section>
  );
}

function Contents({ plan }: { plan: BundlePlan }) {
  const { services, attributes, members, summaries, warnings } = plan;
  return (
    <div className="stack">
      <p>
        It would hold {count(services.length, "service")} and {count(attributes, "attribute")}, and
        list {count(members, "member")}
        {summaries > 0 && `, ${summaries} with a border summary`}.{" "}
        {services.length === 0 && (
          <Link onClick={() => navigate({ place: "registry", tab: "publications" })}>
            Publish a service
          </Link>
        )}
      </p>
      <Capped
        items={services}
        show={({ service, version, is_stale, leaks }) => (
          <div className="row bundled" key={service}>
            <span className="clip">{service}</span>
            <span className="muted">version {version}</span>
            {is_stale && <Badge tone="warning">Stale</Badge>}
            {leaks.length > 0 && <Badge tone="error">{count(leaks.length, "leak")}</Badge>}
          </div>
        )}
      />
      <Notices severity="note" texts={warnings} />
    </div>
  );
}

function Received() {
  const federation = useFederation();
  const { bundle_date } = federation.settings;
  const imported = federation.all("service").filter((it) => it.imported?.from === "bundle");
  return (
    <Section
      title="Take from the federation"
      tools={
        <Button icon={PackageOpen} onClick={() => report(chooseBundle)}>
          Import a bundle…
        </Button>
      }
    >
      <p className="muted">
        A member needs only the federation's bundle and their own data. Other domains' services
        arrive with their contracts; whom they admit is left to their providers.
      </p>
      <p>
        {bundle_date === null
          ? "No bundle was imported yet."
          : `The last bundle is of ${timeText(bundle_date)}, and brought ${count(imported.length, "service")}.`}
      </p>
    </Section>
  );
}

function Signers() {
  const signers = useFederation().snapshot.certificates.filter((it) => it.purpose === "bundles");
  return (
    signers.length > 0 && (
      <Section title="Certificates on record">
        {signers.map((it) => (
          <CertificateCard key={it.id} facts={it.facts}>
            <Badge>Signs bundles</Badge>
            <LastDay certificate={it} />
            <DeleteButton id={it.id} name="the certificate of the bundles' signer" />
          </CertificateCard>
        ))}
      </Section>
    )
  );
}
