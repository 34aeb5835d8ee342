import { useState } from "react";
import { call, type Diagnostic, type Edit, type Id, type Remedy } from "../../backend";
import { Button } from "../../kit/Button";
import { Dialog, DialogButton } from "../../kit/Dialog";
import { TextField } from "../../kit/inputs";
import { confirmEdit, EditDialog } from "../../shared/records/confirm";
import { chooseMissingFiles } from "../../shared/services/AddContractsDialog";
import { CREDENTIALS } from "../../shared/services/credentials";
import { chooseReplacement } from "../../shared/services/ReplaceContractDialog";
import { useFederation } from "../../workspace/store";
import { ForServicesDialog, type Waiting } from "./ForServices";
import { MapClaim } from "./MapClaim";
import { PublicAddressDialog } from "./PublicAddresses";

const OF_A_FILE: Diagnostic["code"][] = ["missing-binding", "missing-port-type", "missing-policy"];

type Props = Waiting & { domain: Id };

/** The ways out of a block or a warning. Each shows its effect before anything changes. */
export function RemedyButtons({ diagnostic, ...props }: Props & { diagnostic: Diagnostic }) {
  const { remedy, code, severity } = diagnostic;
  const service = useFederation().get("service", props.services[0]);
  if (remedy && remedy.kind !== "supply-file") return <Remedies remedy={remedy} {...props} />;
  if (!service || service.imported) return null;
  if (remedy || OF_A_FILE.includes(code))
    return <Button onClick={() => chooseMissingFiles(service.id)}>Supply the file…</Button>;
  if (props.services.length > 1 || (severity !== "error" && code !== "password")) return null;
  return <Button onClick={() => chooseReplacement(service.id)}>Replace the contract…</Button>;
}

function Remedies({
  remedy,
  domain,
  ...waiting
}: Props & { remedy: Exclude<Remedy, { kind: "supply-file" }> }) {
  const provider = useFederation().nameOf(domain);
  switch (remedy.kind) {
    case "map-claim":
      return <MapClaim domain={domain} uri={remedy.uri} value={remedy.value} />;
    case "choose-issuer": {
      const { issuer } = remedy;
      const ours = (
        <EditDialog
          title={`Declare it a token service of ${provider}?`}
          text={`In every contract of ${provider}, promotion puts the federation's token service in the place of ${issuer}.`}
          label="Declare"
          edit={{ edit: "declare", domain, declare: { claims: [], issuers: [issuer] } }}
        />
      );
      const kept = (
        <ForServicesDialog
          {...waiting}
          isForAll
          title="Keep this issuer, as a third party's?"
          text={`Promotion leaves the tokens of ${issuer} as they are, so partners must get one there.`}
          label="Keep"
          deed={`Keep the issuer ${issuer} in`}
          change={({ keep_issuers }) => ({ keep_issuers: [...keep_issuers, issuer] })}
        />
      );
      return (
        <>
          <DialogButton dialog={ours}>This is our token service</DialogButton>
          <DialogButton dialog={kept}>Keep this issuer</DialogButton>
        </>
      );
    }
    case "also-request": {
      const stated = (
        <ForServicesDialog
          {...waiting}
          title="State the rules in the promoted contract?"
          text="It then asks for the attributes that the permit rules need, now and when they change."
          label="State them"
          deed="State the rules of"
          change={() => ({ state_rules: true })}
        />
      );
      const optional = (
        <ForServicesDialog
          {...waiting}
          title="Request them as optional claims?"
          text="The promoted contract lists them, and turns nobody away for lacking them."
          label="Request"
          deed="Request optional claims in"
          change={(own) => ({ also_request: [...own.also_request, ...remedy.attributes] })}
        />
      );
      return (
        <>
          <DialogButton dialog={stated}>State the rules</DialogButton>
          <DialogButton dialog={optional}>Request as optional</DialogButton>
        </>
      );
    }
    case "partners-have": {
      const what = CREDENTIALS[remedy.credential].replace(/^A/, "a");
      const say = (has: boolean, said: string) => (
        <ForServicesDialog
          {...waiting}
          title={`Say that partners ${said} ${what}?`}
          text="It does not come through the federation, so decisions take your word for it."
          label="Say so"
          deed={`Say that partners ${said} ${what} for`}
          change={(own) => ({ partners_have: { ...own.partners_have, [remedy.credential]: has } })}
        />
      );
      return (
        <>
          <DialogButton dialog={say(true, "have")}>Partners have it</DialogButton>
          <DialogButton dialog={say(false, "do not have")}>They do not</DialogButton>
        </>
      );
    }
    case "public-address":
      return (
        <DialogButton dialog={<PublicAddressDialog {...waiting} found={remedy.inner} />}>
          Give a public address…
        </DialogButton>
      );
    case "change-uri":
      return (
        <DialogButton dialog={<UriDialog id={remedy.attribute} />}>Change the URI…</DialogButton>
      );
  }
}

function UriDialog({ id }: { id: Id }) {
  const attribute = useFederation().get("attribute", id);
  const [uri, setUri] = useState(attribute?.uri ?? "");
  const title = `Change the URI of ${attribute?.name ?? "the attribute"}`;

  async function run() {
    if (!attribute) return;
    const edit: Edit = { edit: "update", id, before: attribute, after: { ...attribute, uri } };
    // A refusal shows here, where the text can be put right.
    await call("try_edit", edit);
    confirmEdit({ edit, title: `${title}?`, label: "Change URI" });
  }

  return (
    <Dialog
      title={title}
      text="Every promoted contract and every federated token names the attribute by it."
      action={{ label: "Show the effect", disabled: uri.trim() === "", run }}
    >
      <TextField className="mono" label="URI" value={uri} onChange={setUri} />
    </Dialog>
  );
}
