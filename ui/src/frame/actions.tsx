/** What the menu, the palette and the frame's buttons do. */

import { call, type MenuAction } from "../backend";
import { isDialogShown, showDialog } from "../kit/Dialog";
import { report, showToast } from "../kit/toast";
import { chooseProposal } from "../places/negotiation/ArrivalDialog";
import { ExportTablesDialog } from "../shared/importing/ExportTablesDialog";
import { chooseSource } from "../shared/importing/startImport";
import { NewFederationDialog } from "../shared/opening/NewFederationDialog";
import { chooseContracts } from "../shared/services/AddContractsDialog";
import { FetchContractsDialog } from "../shared/services/FetchContractsDialog";
import { commit } from "../workspace/edits";
import { navigate, remembered } from "../workspace/location";
import { switchWorkspace } from "../workspace/opening";
import { useStore } from "../workspace/store";
import { contextHere } from "./incoming";
import { Palette } from "./Palette";
import { SettingsDialog } from "./SettingsDialog";

export const useProblemsShown = remembered(false);

export const perform = (action: MenuAction) => report(() => run(action));

function run(action: MenuAction): unknown {
  const whenOpen = (work: () => unknown) => useStore.getState().workspace && work();
  // Leaving a field saves it, which must happen before the field goes away.
  if (action !== "undo" && action !== "redo")
    document.querySelector<HTMLElement>('[data-saved="false"]:focus')?.blur();
  if (typeof action === "object") {
    if ("open-recent" in action) return switchWorkspace(call("open_recent", action["open-recent"]));
    return whenOpen(() => isDialogShown() || navigate({ place: action.go }));
  }
  switch (action) {
    case "new":
      return showDialog(<NewFederationDialog />);
    case "open":
      return switchWorkspace(call("open", null));
    case "close":
      return switchWorkspace(call("close", null));
    case "import":
      return chooseSource(contextHere());
    case "export-tables":
      return whenOpen(() => showDialog(<ExportTablesDialog />));
    case "fetch-contracts":
      return showDialog(<FetchContractsDialog />);
    case "add-contracts":
      return chooseContracts("files");
    case "add-folder":
      return chooseContracts("folder");
    case "open-proposal":
      return whenOpen(chooseProposal);
    case "export":
      return whenOpen(exportDescription);
    case "undo":
    case "redo":
      // The menu takes these keys before a text field can.
      return isTyping() ? document.execCommand(action) : whenOpen(() => takeStep(action));
    case "find":
      return whenOpen(() => isDialogShown() || showDialog(<Palette perform={perform} />));
    case "settings":
      return whenOpen(() => showDialog(<SettingsDialog />));
    case "problems":
      return useProblemsShown.setState((shown) => !shown);
  }
}

async function exportDescription() {
  const [path, leftOut] = await call("export_description", null);
  const notes = await call("notes_not_agreed", null);
  if (leftOut) notes.unshift(leftOut.replace(/\.$/, ""));
  showToast({ text: ["Description exported", ...notes].join(". "), path });
}

function isTyping(): boolean {
  const unsaved = 'input:not([type="checkbox"], [data-saved="true"], [value=""])';
  return isDialogShown() || !!document.activeElement?.matches(unsaved);
}

export async function takeStep(direction: "undo" | "redo") {
  const summary = await commit(direction, null);
  showToast({ text: `${direction === "undo" ? "Undone" : "Redone"}: ${summary}` });
}
