import { create } from "zustand";
import { EXPORT_FORMATS, type ExportChoice } from "../../../backend";
import { useCurrentDomain } from "../../../workspace/location";
import { useWorkspace } from "../../../workspace/store";

interface Chosen extends Omit<ExportChoice, "domain"> {
  everyDomain: boolean;
  /** The file to show. */
  path: string | null;
}

const START: Chosen = {
  format: "xacml",
  everyDomain: false,
  terms_elsewhere: false,
  since: null,
  path: null,
};

/** By workspace, and kept while the user goes to fix what was refused. */
const useChosen = create<Record<string, Chosen>>(() => ({}));

export function useChoice() {
  const workspace = useWorkspace().path;
  const chosen = useChosen((all) => all[workspace]) ?? START;
  const domain = useCurrentDomain();
  const choice: ExportChoice = {
    format: chosen.format,
    domain: chosen.everyDomain ? null : (domain?.id ?? null),
    terms_elsewhere: chosen.terms_elsewhere && EXPORT_FORMATS[chosen.format].kind === "mappings",
    since: chosen.since,
  };
  const choose = (more: Partial<Chosen>) =>
    useChosen.setState({ [workspace]: { ...chosen, ...more } });
  return { choice, path: chosen.path, choose };
}
