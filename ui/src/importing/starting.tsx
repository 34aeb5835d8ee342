/** The ways to begin an import: a button, the menu, a dropped file and the clipboard. */
import { FileInput } from "lucide-react";
import { ask, type ForeignView } from "../backend";
import { useNavigation } from "../frame/navigation";
import { Button } from "../kit/Button";
import { isDialogShown, showDialog } from "../kit/Dialog";
import { report, showToast } from "../kit/toast";
import { inFederation } from "../welcome/opening";
import { useStore } from "../workspace/store";
import { type Aim, aimAt } from "./aim";
import { ImportDialog } from "./ImportDialog";
import { SourceDialog, type SourceKind } from "./SourceDialog";
import "./importing.css";

export function aimHere(): Aim {
  const navigation = useNavigation.getState();
  const federation = useStore.getState().workspace?.federation;
  const domain = federation?.get("domain", navigation.domain) ?? federation?.all("domain")[0];
  return aimAt(navigation, domain?.id);
}

export function chooseSource(aim: Aim, start?: SourceKind) {
  showDialog(<SourceDialog start={start} onRead={(foreign) => offerForeign(foreign, aim)} />);
}

export function offerForeign(foreign: ForeignView, aim: Aim) {
  showToast(undefined);
  inFederation("What is imported goes into a federation, so start with one.", () =>
    showDialog(<ImportDialog foreign={foreign} aim={aim} />),
  );
}

/** Cells or a token, pasted where no field takes them. */
export function importPasted(event: ClipboardEvent) {
  const text = event.clipboardData?.getData("text/plain");
  const isTyping = document.activeElement?.matches("input, textarea");
  if (!text || isTyping || isDialogShown()) return;
  event.preventDefault();
  void report(async () =>
    offerForeign(await ask("read_foreign", { from: "text", text }), aimHere()),
  );
}

interface ImportButtonProps extends Omit<Aim, "isMeant"> {
  label?: string;
  start?: SourceKind;
}

export function ImportButton({ label = "Import…", start, ...aim }: ImportButtonProps) {
  const isMeant = aim.readings.length > 0;
  return (
    <Button
      icon={start ? undefined : FileInput}
      onClick={() => chooseSource({ ...aim, isMeant }, start)}
    >
      {label}
    </Button>
  );
}
