import type { Id, MapTarget } from "../../backend";
import { Button } from "../../kit/Button";
import { type Choice, Picker } from "../../kit/Picker";
import { confirmEdit } from "../../shared/records/confirm";
import { navigate } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { termKey } from "../../workspace/terms";

export function MapClaim({
  domain,
  uri,
  value,
}: {
  domain: Id;
  uri: string;
  value: string | null;
}) {
  const federation = useFederation();
  const shared = federation.attributesOf(null);
  const lastPart = uri.split(/[/#:]/).findLast(Boolean) ?? uri;
  const own = federation.attributesOf(domain).find((known) => known.uri === uri)?.name ?? lastPart;
  const map = (to: MapTarget, label: string) => () =>
    confirmEdit({
      edit: { edit: "map-claim", domain, uri, value, to },
      title: `Map ${own}${value === null ? "" : `=${value}`} to ${label}?`,
      text: `The line runs both ways, and holds for every service of ${federation.nameOf(domain)}.`,
      label: "Map",
    });
  const create = (name: string, key: string): Choice[] =>
    shared.some((known) => known.name === name)
      ? []
      : [
          {
            key,
            label: name,
            detail: "new federated attribute",
            choose: map({ kind: "new", name }, `a new federated attribute, ${name}`),
          },
        ];
  const choices = (): Choice[] => [
    ...shared.flatMap(({ id, values }) =>
      [null, ...(value === null ? [] : (values ?? []))].map((value) => {
        const term = { attribute: id, value };
        const label = federation.termText(term);
        return {
          key: termKey(term),
          label,
          detail: value === null ? "copy every value" : undefined,
          choose: map({ kind: "existing", term }, label),
        };
      }),
    ),
    ...create(lastPart, "namesake"),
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
      fromText={(name) => (name === lastPart ? [] : create(name, "new"))}
    >
      <Button>Map this claim to…</Button>
    </Picker>
  );
}
