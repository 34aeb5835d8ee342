import type { ComponentType } from "react";
import { Place } from "../../kit/layout";
import { Tabs } from "../../kit/Tabs";
import type { RegistryTab } from "../../workspace/addresses";
import { navigate, remembered } from "../../workspace/location";
import { Bundles } from "./bundles/Bundles";
import { Exports } from "./exports/Exports";
import { Publications } from "./Publications";
import { Search } from "./Search";
import "./registry.css";

export const REGISTRY_TABS = [
  { value: "publications", label: "Publications", View: Publications },
  { value: "search", label: "Search", View: Search },
  { value: "bundles", label: "Bundles", View: Bundles },
  { value: "exports", label: "Exports", View: Exports },
] as const satisfies { value: RegistryTab; label: string; View: ComponentType }[];

const useTab = remembered<RegistryTab>(
  "publications",
  (to, tab) => (to.place === "registry" && to.tab) || tab,
);

export function Registry() {
  const section = useTab();
  const { View } = REGISTRY_TABS.find(({ value }) => value === section) ?? REGISTRY_TABS[0];
  return (
    <Place bar={<h1>Registry</h1>}>
      <Tabs
        label="Sections of the registry"
        tabs={REGISTRY_TABS}
        value={section}
        onChange={(tab) => navigate({ place: "registry", tab })}
      >
        <View />
      </Tabs>
    </Place>
  );
}
