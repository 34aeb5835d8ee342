import {
  BookMarked,
  Building2,
  FileCode2,
  Handshake,
  History as HistoryIcon,
  KeyRound,
  LayoutDashboard,
  type LucideIcon,
  RadioTower,
  Spline,
  Tags,
  Workflow,
} from "lucide-react";
import type { ComponentType } from "react";
import type { PlaceId } from "../backend";
import { Access } from "../places/access/Access";
import { Attributes } from "../places/attributes/Attributes";
import { Domains } from "../places/domains/Domains";
import { Gateway } from "../places/gateway/Gateway";
import { Graphs } from "../places/graphs/Graphs";
import { History } from "../places/history/History";
import { Mappings } from "../places/mappings/Mappings";
import { Negotiation } from "../places/negotiation/Negotiation";
import { Overview } from "../places/overview/Overview";
import { Registry } from "../places/registry/Registry";
import { Services } from "../places/services/Services";

interface PlaceEntry {
  title: string;
  icon: LucideIcon;
  View: ComponentType;
  /** Whether it shows one domain at a time, which the sidebar then switches. */
  byDomain?: boolean;
}

/** In the sidebar's order. To add one, list it here and in src-tauri/src/menu.rs. */
export const PLACES: Record<PlaceId, PlaceEntry> = {
  overview: { title: "Overview", icon: LayoutDashboard, View: Overview },
  attributes: { title: "Attributes", icon: Tags, View: Attributes },
  domains: { title: "Domains", icon: Building2, View: Domains, byDomain: true },
  mappings: { title: "Mappings", icon: Spline, View: Mappings, byDomain: true },
  services: { title: "Services", icon: FileCode2, View: Services },
  graphs: { title: "Graphs", icon: Workflow, View: Graphs },
  access: { title: "Access", icon: KeyRound, View: Access },
  negotiation: { title: "Negotiation", icon: Handshake, View: Negotiation },
  registry: { title: "Registry", icon: BookMarked, View: Registry },
  history: { title: "History", icon: HistoryIcon, View: History },
  gateway: { title: "Gateway", icon: RadioTower, View: Gateway },
};

export const PLACE_IDS = Object.keys(PLACES) as PlaceId[];
