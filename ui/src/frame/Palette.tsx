import { ChevronRight } from "lucide-react";
import { Dialog, VisuallyHidden } from "radix-ui";
import type { Cause, Id, MenuAction } from "../backend";
import { closeDialog, DialogBox } from "../kit/Dialog";
import { SeverityIcon } from "../kit/notices";
import { type Choice, ChoiceList } from "../kit/Picker";
import { matches } from "../kit/text";
import { ACCESS_TABS } from "../places/access/Access";
import { REGISTRY_TABS } from "../places/registry/Registry";
import { homeOf, testText } from "../shared/access/callDraft";
import { showCause, showFinding, useCauses } from "../shared/findings/findings";
import { useFindingChoices } from "../shared/findings/search";
import { DomainMark } from "../shared/records/DomainMark";
import type { Address } from "../workspace/addresses";
import type { Federation } from "../workspace/federation";
import { navigate, reveal } from "../workspace/location";
import { useFederation } from "../workspace/store";
import { PLACE_IDS, PLACES } from "./places";

const COMMANDS: [string, MenuAction][] = [
  ["Import a file, a table or a token…", "import"],
  ["Export tables…", "export-tables"],
  ["Fetch contracts by address or from UDDI…", "fetch-contracts"],
  ["Add contracts…", "add-contracts"],
  ["Add a folder of contracts…", "add-folder"],
  ["Open a partner's file…", "open-proposal"],
  ["Federation settings…", "settings"],
  ["Export description…", "export"],
  ["Show or hide problems", "problems"],
  ["New federation…", "new"],
  ["Open…", "open"],
  ["Close federation", "close"],
];

const MOST_CAUSES = 10;

type Perform = (action: MenuAction) => void;

/** Finds any place, command, record, cause or finding by name. */
export function Palette({ perform }: { perform: Perform }) {
  const federation = useFederation();
  const causes = useCauses().answer?.causes ?? [];
  const findings = useFindingChoices(showFinding);
  // After the records, since a message that begins with a name must not pass for that name.
  const causeChoices = causes
    .filter(({ message }) => matches(findings.text, message))
    .slice(0, MOST_CAUSES)
    .map((cause) => causeChoice(federation, cause));
  return (
    <DialogBox wide>
      <VisuallyHidden.Root>
        <Dialog.Title>Find anything</Dialog.Title>
      </VisuallyHidden.Root>
      <ChoiceList
        placeholder="Find anything by name"
        choices={() => [...commands(perform), ...records(federation)]}
        further={{ ...findings, choices: [...causeChoices, ...findings.choices] }}
        onChosen={closeDialog}
      />
    </DialogBox>
  );
}

function commands(perform: Perform): Choice[] {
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
  const view = (label: string, to: Address) => ({
    key: label,
    label,
    detail: `in ${PLACES[to.place].title}`,
    mark: <ChevronRight className="faint" />,
    choose: () => navigate(to),
  });
  const views = [
    ...ACCESS_TABS.map(({ label, value }) => view(label, { place: "access", tab: value })),
    ...REGISTRY_TABS.map(({ label, value }) => view(label, { place: "registry", tab: value })),
    view("Call graph", { place: "graphs", graph: "calls" }),
    view("Delegation graph", { place: "graphs", graph: "delegations" }),
  ];
  return [...places, ...views, ...actions];
}

function causeChoice(federation: Federation, cause: Cause): Choice {
  return {
    key: cause.key,
    label: cause.message,
    detail: "cause",
    mark: <SeverityIcon severity={cause.severity} />,
    choose: () => showCause(federation, cause),
  };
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
    ...federation.snapshot.proposals.map(({ id, subject, title, them }) =>
      found(id, subject.domain, title, `proposal with ${them}`),
    ),
    ...attributes.flatMap(({ id, owner, name, values }) =>
      (values ?? []).map((value) => found(id, owner, value, of(name, owner))),
    ),
    ...federation
      .all("agreement")
      .map(({ id, domain, from }) =>
        found(id, domain, `Agreement from ${federation.nameOf(from)}`, of("agreement", domain)),
      ),
    ...federation
      .all("authorization")
      .map((rule) =>
        found(rule.id, rule.domain, federation.actionText(rule), of("authorize rule", rule.domain)),
      ),
    ...federation.all("loan").map(({ id, from, to }) => {
      const label = `${federation.nameOf(from)} lends to ${federation.nameOf(to)}`;
      return found(id, federation.get("user", from)?.domain ?? null, label, "loan");
    }),
    ...federation
      .all("expectation")
      .map((test) =>
        found(
          test.id,
          homeOf(federation, test.caller) ?? null,
          testText(federation, test),
          "saved test",
        ),
      ),
  ];
}
