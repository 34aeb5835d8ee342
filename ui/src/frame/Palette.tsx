import { ChevronRight } from "lucide-react";
import { Dialog, VisuallyHidden } from "radix-ui";
import type { Id, MenuAction } from "../backend";
import { closeDialog, Sheet } from "../kit/Dialog";
import { type Choice, ChoiceList } from "../kit/Picker";
import { DomainMark } from "../workspace/DomainMark";
import type { Federation } from "../workspace/federation";
import { useFederation } from "../workspace/store";
import { perform } from "./actions";
import { navigate, reveal } from "./navigation";
import { PLACE_IDS, PLACES } from "./places";

const COMMANDS: [string, MenuAction][] = [
  ["Add contracts…", "add-contracts"],
  ["Add a folder of contracts…", "add-folder"],
  ["Federation settings…", "settings"],
  ["Export description…", "export"],
  ["Show or hide problems", "problems"],
  ["New federation…", "new"],
  ["Open…", "open"],
  ["Close federation", "close"],
];

/** Finds any place, command or record by name. */
export function Palette() {
  const federation = useFederation();
  return (
    <Sheet wide>
      <VisuallyHidden.Root>
        <Dialog.Title>Find anything</Dialog.Title>
      </VisuallyHidden.Root>
      <ChoiceList
        placeholder="Find anything by name"
        choices={() => [...commands(), ...records(federation)]}
        onChosen={closeDialog}
      />
    </Sheet>
  );
}

function commands(): Choice[] {
  const places = PLACE_IDS.map((place) => {
    const { title, icon: Icon } = PLACES[place];
    return {
      key: place,
      label: title,
      mark: <Icon className="muted" />,
      choose: () => navigate({ place }),
    };
  });
  const actions = COMMANDS.map(([label, action]) => ({
    key: label,
    label,
    mark: <ChevronRight className="faint" />,
    choose: () => perform(action),
  }));
  return [...places, ...actions];
}

function records(federation: Federation): Choice[] {
  const found = (id: Id, owner: Id | null, label: string, detail: string): Choice => ({
    key: `${id} ${detail} ${encodeURIComponent(label)}`,
    label,
    detail,
    mark: <DomainMark id={owner} />,
    choose: () => reveal(id),
  });
  const of = (noun: string, owner: Id | null) => `${noun} of ${federation.nameOf(owner)}`;
  const attributes = federation.all("attribute");
  return [
    ...federation.all("domain").map(({ id, name }) => found(id, id, name, "domain")),
    ...federation
      .all("service")
      .map(({ id, domain, name }) => found(id, domain, name, of("service", domain))),
    ...attributes.map(({ id, owner, name }) => found(id, owner, name, of("attribute", owner))),
    ...federation
      .all("user")
      .map(({ id, domain, name }) => found(id, domain, name, of("user", domain))),
    ...attributes.flatMap(({ id, owner, name, values }) =>
      (values ?? []).map((value) => found(id, owner, value, of(name, owner))),
    ),
  ];
}
