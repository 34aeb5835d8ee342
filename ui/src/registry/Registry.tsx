import type { ComponentType } from "react";
import { Bundles } from "../bundles/Bundles";
import { Exports } from "../exports/Exports";
import { navigate, useNavigation } from "../frame/navigation";
import { Place } from "../kit/layout";
import { Tabs } from "../kit/Tabs";
import { Publications } from "./Publications";
import { Search } from "./Search";
import "./registry.css";

export const SECTIONS = [
  { value: "publications", label: "Publications", View: Publications },
  { value: "search", label: "Search", View: Search },
  { value: "bundles", label: "Bundles", View: Bundles },
  { value: "exports", label: "Exports", View: Exports },
] as const satisfies { value: string; label: string; View: ComponentType }[];

export type RegistrySection = (typeof SECTIONS)[number]["value"];

export function Registry() {
  const section = useNavigation((state) => state.registrySection);
  const { View } = SECTIONS.find(({ value }) => value === section) ?? SECTIONS[0];
  return (
    <Place bar={<h1>Registry</h1>}>
      <Tabs
        label="Sections of the registry"
        tabs={SECTIONS}
        value={section}
        onChange={(registrySection) => navigate({ registrySection })}
      >
        <View />
      </Tabs>
    </Place>
  );
}
