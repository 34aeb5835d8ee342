import { ChevronRight } from "lucide-react";
import { Dialog, VisuallyHidden } from "radix-ui";
import type { Finding, Id, MenuAction } from "../backend";
import { closeDialog, DialogBox } from "../kit/Dialog";
import { SeverityIcon } from "../kit/notices";
import { type Choice, ChoiceList } from "../kit/Picker";
import { ACCESS_TABS } from "../places/access/Access";
import { REGISTRY_TABS } from "../places/registry/Registry";
import { homeOf, testText } from "../shared/access/callDraft";
import { FINDING_TITLES, findingKey, showFinding, useCheck } from "../shared/findings/findings";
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

type Perform = (action: MenuAction) => void;

/** Finds any place, command or record by name. */
export function Palette({ perform }: { perform: Perform }) {
  const federation = useFederation();
  const findings = useCheck().answer?.findings ?? [];
  return (
    <DialogBox wide>
      <VisuallyHidden.Root>
        <Dialog.Title>Find anything</Dialog.Title>
      </VisuallyHidden.Root>
      <ChoiceList
        placeholder="Find anything by name"
        choices={() => [
          ...commands(perform),
          ...records(federation),
          ...findings.map(findingChoice),
        ]}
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

function findingChoice(finding: Finding): Choice {
  return {
    key: encodeURIComponent(findingKey(finding)),
    label: finding.message,
    detail: FINDING_TITLES[finding.code],
    mark: <SeverityIcon severity={finding.severity} />,
    choose: () => showFinding(finding),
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
