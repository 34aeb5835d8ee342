import type { Diagnostic, Edit, MapTarget, Remedy } from "../backend";
import { navigate } from "../frame/navigation";
import { Button } from "../kit/Button";
import { Notice, Prose, placeText } from "../kit/notices";
import { type Choice, Picker } from "../kit/Picker";
import { report } from "../kit/toast";
import { apply } from "../workspace/edits";
import type { Stored } from "../workspace/federation";
import { useFederation } from "../workspace/store";
import { termKey } from "../workspace/terms";
import { ReplaceContractButton } from "./Details";

interface Props {
  service: Stored<"service">;
  diagnostic: Diagnostic;
}

/** Adding the contract again, with the missing file beside it, mends these. */
const INCOMPLETE: Diagnostic["code"][] = [
  "missing-policy",
  "missing-binding",
  "missing-import",
  "unreadable",
];

/** A block or a warning, with the means to mend it on the spot. */
export function DiagnosticNotice({ service, diagnostic, onShow }: Props & { onShow: () => void }) {
  const { severity, code, message, hint, place, remedy } = diagnostic;
  return (
    <Notice severity={severity}>
      <div className="row diagnostic">
        <div className="grow">
          <Prose text={message} />
          <span className="muted">{hint && <Prose text={hint} />}</span>
        </div>
        {place && (
          <button type="button" className="link clip" title={placeText(place)} onClick={onShow}>
            {place.line === null ? "Show" : `Line ${place.line}`}
          </button>
        )}
        {remedy && <Mend service={service} remedy={remedy} />}
        {INCOMPLETE.includes(code) && <ReplaceContractButton service={service} />}
      </div>
    </Notice>
  );
}

function Mend({ service, remedy }: { service: Stored<"service">; remedy: Remedy }) {
  const { id, domain } = service;
  const mend = (edit: Edit) => () => report(() => apply(edit));
  switch (remedy.kind) {
    case "map-claim":
      return <MapClaim domain={domain} uri={remedy.uri} value={remedy.value} />;
    case "choose-issuer":
      return (
        <>
          <Button
            onClick={mend({
              edit: "declare",
              domain,
              declare: { claims: [], issuers: [remedy.issuer] },
            })}
          >
            This is our token service
          </Button>
          <Button onClick={mend({ edit: "keep-issuer", service: id, issuer: remedy.issuer })}>
            Keep this issuer
          </Button>
        </>
      );
    case "also-request":
      return (
        <Button
          onClick={mend({ edit: "also-request", service: id, attributes: remedy.attributes })}
        >
          Request as optional
        </Button>
      );
  }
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
