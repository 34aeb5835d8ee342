import { Building2 } from "lucide-react";
import type { ReactNode } from "react";
import { Empty, Place, Spacer } from "../../kit/layout";
import { Tabs } from "../../kit/Tabs";
import { AttributeList } from "../../shared/attributes/AttributeList";
import { ImportButton } from "../../shared/importing/startImport";
import { NewDomainButton } from "../../shared/records/DomainDialog";
import { DomainPicker } from "../../shared/records/DomainPicker";
import { DeleteButton } from "../../shared/records/RecordInspector";
import type { DomainTab } from "../../workspace/addresses";
import type { Stored } from "../../workspace/federation";
import { navigate, remembered, useCurrentDomain } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { Agreements } from "./Agreements";
import { Categories } from "./Categories";
import { Conflicts } from "./Conflicts";
import { General } from "./General";
import { Users } from "./Users";
import "./domains.css";

export const useDomainTab = remembered<DomainTab>(
  "general",
  (to, tab) => (to.place === "domains" && to.tab) || tab,
);

export function Domains() {
  const federation = useFederation();
  const domain = useCurrentDomain();
  if (!domain) {
    return (
      <Place bar={<h1>Domains</h1>}>
        <Empty
          icon={Building2}
          title="No domains yet"
          text="A domain is an organisation that takes part, with its own token service, attributes and services. Drop its metadata on this window to set it up at once."
        >
          <ImportButton readings={[]} label="Import metadata…" />
          <NewDomainButton look="primary" />
        </Empty>
      </Place>
    );
  }
  return (
    <Place
      bar={
        <>
          <h1>Domains</h1>
          <DomainPicker
            label="Domain"
            among={federation.domainIds()}
            value={domain.id}
            onChange={(id) => navigate({ place: "domains", domain: id })}
          />
          <Spacer />
          <DeleteButton id={domain.id} name={domain.name} />
          <NewDomainButton />
        </>
      }
    >
      <DomainTabs key={domain.id} domain={domain} />
    </Place>
  );
}

function DomainTabs({ domain }: { domain: Stored<"domain"> }) {
  const federation = useFederation();
  const tab = useDomainTab();
  const { id } = domain;
  const categories = federation.rowsOf({ kind: "derive", of: id });
  const conflicts = federation.inDomain("conflict", id);
  const users = federation.inDomain("user", id);
  const agreements = federation.inDomain("agreement", id);
  const tabs: { value: DomainTab; label: string; count?: number; content: ReactNode }[] = [
    { value: "general", label: "General", content: <General domain={domain} /> },
    {
      value: "attributes",
      label: "Attributes",
      count: federation.attributesOf(id).length,
      content: (
        <AttributeList owner={id} heading={<p className="muted clip">What its tokens carry.</p>} />
      ),
    },
    {
      value: "categories",
      label: "Categories",
      count: categories.length,
      content: <Categories domain={id} rows={categories} />,
    },
    {
      value: "conflicts",
      label: "Conflicts",
      count: conflicts.length,
      content: <Conflicts domain={id} conflicts={conflicts} />,
    },
    {
      value: "users",
      label: "Users",
      count: users.length,
      content: <Users domain={id} users={users} />,
    },
    {
      value: "agreements",
      label: "Agreements",
      count: agreements.length + federation.inDomain("authorization", id).length,
      content: <Agreements domain={id} agreements={agreements} />,
    },
  ];
  return (
    <Tabs
      label="About the domain"
      tabs={tabs}
      value={tab}
      onChange={(tab) => navigate({ place: "domains", tab })}
    >
      {tabs.find(({ value }) => value === tab)?.content}
    </Tabs>
  );
}
