/** The ways to begin an import: a button, the menu, a dropped file and the clipboard. */

import { FileInput } from "lucide-react";
import type { ForeignView } from "../../backend";
import { Button } from "../../kit/Button";
import { showDialog } from "../../kit/Dialog";
import { showToast } from "../../kit/toast";
import { inFederation } from "../opening/NewFederationDialog";
import type { ImportContext } from "./defaults";
import { ImportDialog } from "./ImportDialog";
import { SourceDialog, type SourceKind } from "./SourceDialog";
import "./importing.css";

export function chooseSource(context: ImportContext, start?: SourceKind) {
  showDialog(<SourceDialog start={start} onRead={(foreign) => previewImport(foreign, context)} />);
}

export function previewImport(foreign: ForeignView, context: ImportContext) {
  showToast(undefined);
  inFederation("What is imported goes into a federation, so start with one.", () =>
    showDialog(<ImportDialog foreign={foreign} context={context} />),
  );
}

interface ImportButtonProps extends Omit<ImportContext, "isMeant"> {
  label?: string;
  start?: SourceKind;
}

export function ImportButton({ label = "Import…", start, ...context }: ImportButtonProps) {
  const isMeant = context.readings.length > 0;
  return (
    <Button
      icon={start ? undefined : FileInput}
      onClick={() => chooseSource({ ...context, isMeant }, start)}
    >
      {label}
    </Button>
  );
}
