import { useState } from "react";
import type { Edit, Id, MapTarget, Remedy } from "../../backend";
import { Button } from "../../kit/Button";
import { Dialog, DialogButton } from "../../kit/Dialog";
import { TextField } from "../../kit/inputs";
import { type Choice, Picker } from "../../kit/Picker";
import { report } from "../../kit/toast";
import { apply, update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { navigate } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { termKey } from "../../workspace/terms";
import { sayPartnersHave } from "./PartnersHave";
import { PublicAddressDialog } from "./PublicAddresses";

/** The buttons that fix a block or a warning on the spot. */
export function RemedyButtons({ service, remedy }: { service: Stored<"service">; remedy: Remedy }) {
  const { id, domain } = service;
  const fix = (edit: Edit) => () => report(() => apply(edit));
  switch (remedy.kind) {
    case "map-claim":
      return <MapClaim domain={domain} uri={remedy.uri} value={remedy.value} />;
    case "choose-issuer":
      return (
        <>
          <Button
            onClick={fix({
              edit: "declare",
              domain,
              declare: { claims: [], issuers: [remedy.issuer] },
            })}
          >
            This is our token service
          </Button>
          <Button onClick={fix({ edit: "keep-issuer", service: id, issuer: remedy.issuer })}>
            Keep this issuer
          </Button>
        </>
      );
    case "also-request":
      return (
        <>
          <Button onClick={() => report(() => update(service, { state_rules: true }))}>
            State the rules
          </Button>
          <Button
            onClick={fix({ edit: "also-request", service: id, attributes: remedy.attributes })}
          >
            Request as optional
          </Button>
        </>
      );
    case "partners-have": {
      const say = (has: boolean) => () =>
        report(() => sayPartnersHave(service, remedy.credential, has));
      return (
        <>
          <Button onClick={say(true)}>Partners have it</Button>
          <Button onClick={say(false)}>They do not</Button>
        </>
      );
    }
    case "public-address":
      return (
        <DialogButton dialog={<PublicAddressDialog service={service} found={remedy.inner} />}>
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
  const run = () => attribute && update(attribute, { uri });
  return (
    <Dialog
      title={`Change the URI of ${attribute?.name ?? "the attribute"}`}
      text="Every promoted contract and every federated token names the attribute by it."
      action={{ label: "Change URI", disabled: uri.trim() === "", run }}
    >
      <TextField className="mono" label="URI" value={uri} onChange={setUri} />
    </Dialog>
  );
}

function MapClaim({
  domain,
  uri,
  value,
}: Pick<Stored<"service">, "domain"> & { uri: string; value: string | null }) {
  const federation = useFederation();
  const map = (to: MapTarget) => () =>
    report(() => apply({ edit: "map-claim", domain, uri, value, to }));
  const create = (name: string): Choice[] =>
    federation.attributesOf(null).some((known) => known.name === name)
      ? []
      : [
          {
            key: "new",
            label: name,
            detail: "new federated attribute",
            choose: map({ kind: "new", name }),
          },
        ];
  const choices = (): Choice[] => [
    ...federation.attributesOf(null).flatMap(({ id, values }) =>
      [null, ...(value === null ? [] : (values ?? []))].map((value) => {
        const term = { attribute: id, value };
        return {
          key: termKey(term),
          label: federation.termText(term),
          detail: value === null ? "copy every value" : undefined,
          choose: map({ kind: "existing", term }),
        };
      }),
    ),
    {
      key: "canvas",
      label: "Map value by value…",
      detail: "in Mappings",
      choose: () => navigate({ place: "mappings", domain, partner: null }),
    },
  ];
  return (
    <Picker
      placeholder="Find a federated attribute, or name a new one"
      choices={choices}
      fromText={create}
    >
      <Button>Map this claim to…</Button>
    </Picker>
  );
}
