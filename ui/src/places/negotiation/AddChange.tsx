import { ChevronDown, Plus } from "lucide-react";
import type { ChangeDraft, Condition, ProposalReview, RowDraft } from "../../backend";
import { Button } from "../../kit/Button";
import { DialogButton, showDialog } from "../../kit/Dialog";
import { type Choice, Picker } from "../../kit/Picker";
import { report } from "../../kit/toast";
import type { Federation } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";
import { asCondition, templateText, testText } from "../../workspace/terms";
import { SumUpButton } from "./border";
import { OfferForm } from "./contracts";
import { AttributeForm, TermsForm } from "./forms";
import { put } from "./negotiate";
import { RowForm } from "./RowForm";
import { CertificateForm, ScopeForm, TokenServiceForm } from "./tokenServices";

/** The ways to add to a proposal, which depend on its subject. */
export function AddChange({ review }: { review: ProposalReview }) {
  const federation = useFederation();
  const { id, subject } = review;
  const propose = (change: ChangeDraft) => report(() => put(id, null, change));
  const agreement = federation
    .all("agreement")
    .find(({ domain, from }) => domain === subject.provider && from === subject.domain);
  const rows = rowsInForce(federation, review, agreement?.id);
  const attributes = subject.kind === "attributes" ? federation.attributesOf(null) : [];
  const fresh = { review, number: null };

  const entrusting = (service: string, entrusted: boolean): Choice => ({
    key: encodeURIComponent(service),
    label: `${entrusted ? "Entrust" : "No longer entrust"} ${service}`,
    choose: () => propose({ kind: "entrust", service, entrusted }),
  });
  const services =
    subject.provider === null ? [] : federation.inDomain("service", subject.provider);
  const ways = [
    ...rows.map(({ key, label, before }) => ({
      key,
      label,
      form: <RowForm {...fresh} before={before} start={before} />,
      removal: { kind: "row", before, after: null } as const,
    })),
    ...attributes.map((attribute) => ({
      key: String(attribute.id),
      label: attribute.name,
      form: <AttributeForm {...fresh} before={attribute.name} start={attribute} />,
      removal: { kind: "attribute", before: attribute.name, after: null } as const,
    })),
  ];
  const noun = subject.kind === "attributes" ? "an attribute" : "a row";

  if (subject.kind === "rollover") return null;
  if (subject.kind === "token-services") return <AddTokenService review={review} />;
  if (subject.kind === "border") {
    return (
      <div className="row wrap add-change">
        <SumUpButton review={review} />
      </div>
    );
  }
  if (subject.kind === "contracts") {
    const withdrawal = ({ id, name }: { id: number; name: string }): Choice => ({
      key: String(id),
      label: name,
      choose: () => propose({ kind: "withdrawal", service: name }),
    });
    return (
      <div className="row wrap add-change">
        {review.side === "domain" && (
          <DialogButton icon={Plus} dialog={<OfferForm {...fresh} />}>
            Offer a service…
          </DialogButton>
        )}
        <Menu
          text="Withdraw a service"
          choices={() => federation.inDomain("service", subject.domain).map(withdrawal)}
        />
      </div>
    );
  }
  return (
    <div className="row wrap add-change">
      <DialogButton
        icon={Plus}
        dialog={
          subject.kind === "attributes" ? <AttributeForm {...fresh} /> : <RowForm {...fresh} />
        }
      >
        Add {noun}…
      </DialogButton>
      {ways.length > 0 && (
        <>
          <Menu
            text={`Change ${noun}`}
            choices={() => ways.map((way) => ({ ...way, choose: () => showDialog(way.form) }))}
          />
          <Menu
            text={`Remove ${noun}`}
            choices={() => ways.map((way) => ({ ...way, choose: () => propose(way.removal) }))}
          />
        </>
      )}
      {subject.kind === "agreement" && (
        <>
          <Menu
            text="Entrust"
            choices={() =>
              services.map(({ id, name }) => entrusting(name, !agreement?.entrusts.includes(id)))
            }
            fromText={(typed) =>
              services.some(({ name }) => name === typed) ? [] : [entrusting(typed, true)]
            }
          />
          <DialogButton look="quiet" dialog={<TermsForm {...fresh} start={agreement?.terms} />}>
            Terms…
          </DialogButton>
        </>
      )}
      {(ways.length > 0 || agreement) && (
        <Button
          look="quiet"
          title={`For a partner whose workspace lacks ${review.about}`}
          onClick={() => propose({ kind: "in-force" })}
        >
          Add all that is in force
        </Button>
      )}
    </div>
  );
}

function AddTokenService({ review }: { review: ProposalReview }) {
  const federation = useFederation();
  const { domain } = review.subject;
  const propose = (change: ChangeDraft) => report(() => put(review.id, null, change));
  const own = federation.all("domain").find(({ id }) => id === domain);
  const [addresses, scopes] = [own?.token_services ?? [], own?.scopes ?? []];
  const removals: Choice[] = [
    ...addresses.map((address) => ({
      key: encodeURIComponent(address),
      label: address,
      choose: () => propose({ kind: "token-service", address, listed: false }),
    })),
    ...scopes.map((scope) => ({
      key: `scope ${encodeURIComponent(scope)}`,
      label: `The scope ${scope}`,
      choose: () => propose({ kind: "scope", scope, listed: false }),
    })),
    ...federation.snapshot.certificates
      .filter(({ owner, purpose }) => owner === domain && purpose === "tokens")
      .map(({ id, facts: { subject, fingerprint } }) => ({
        key: String(id),
        label: `${subject} (${fingerprint.slice(0, 11)}…)`,
        choose: () => propose({ kind: "certificate", certificate: fingerprint, listed: false }),
      })),
  ];
  return (
    <div className="row wrap add-change">
      <DialogButton icon={Plus} dialog={<TokenServiceForm review={review} number={null} />}>
        Add a token service…
      </DialogButton>
      <DialogButton icon={Plus} dialog={<CertificateForm review={review} number={null} />}>
        Add a certificate…
      </DialogButton>
      {federation.attributesOf(null).some(({ scoped }) => scoped) && (
        <DialogButton icon={Plus} dialog={<ScopeForm review={review} number={null} />}>
          Add a scope…
        </DialogButton>
      )}
      {removals.length > 0 && (
        <>
          <Menu text="Remove" choices={() => removals} />
          <Button look="quiet" onClick={() => propose({ kind: "in-force" })}>
            Add all that is in force
          </Button>
        </>
      )}
    </div>
  );
}

function rowsInForce(
  federation: Federation,
  { subject }: ProposalReview,
  agreement: number | undefined,
) {
  const of = subject.kind === "outbound" ? subject.domain : agreement;
  if ((subject.kind !== "outbound" && subject.kind !== "agreement") || of === undefined) return [];
  const exact = ({ attribute, test }: Condition) => federation.nameOf(attribute) + testText(test);
  return federation.rowsOf({ kind: subject.kind, of }).map((row) => ({
    key: String(row.id),
    label: federation.rowText(row),
    before: {
      when: row.when.map(exact),
      grant: exact(asCondition(row.grant)) + templateText(row.value),
    } satisfies RowDraft,
  }));
}

interface MenuProps {
  text: string;
  choices: () => Choice[];
  fromText?: (typed: string) => Choice[];
}

function Menu({ text, ...list }: MenuProps) {
  return (
    <Picker placeholder="Search" wide {...list}>
      <Button look="quiet">
        {text}
        <ChevronDown className="faint" />
      </Button>
    </Picker>
  );
}
