/** The ways in: opening a workspace, and being handed files. */
import { type Chosen, call, type Found } from "../backend";
import { showBundle } from "../bundles/ImportDialog";
import { resetNavigation } from "../frame/navigation";
import { aimHere, offerForeign } from "../importing/starting";
import { closeDialog, showDialog } from "../kit/Dialog";
import { showToast } from "../kit/toast";
import { showArrival } from "../negotiation/ArrivalDialog";
import { AddContractsDialog } from "../services/AddContractsDialog";
import { reload, useStore } from "../workspace/store";
import { askAgain } from "../workspace/useAsk";
import { NewFederationDialog } from "./NewFederationDialog";

/** Waits for a command that opens or closes a workspace, then starts afresh there. */
export async function enter(opening: Promise<unknown>) {
  await opening;
  closeDialog();
  showToast(undefined);
  resetNavigation();
  await reload();
  await askAgain("gateway_status");
}

/** Acts on the files that were dropped on the window, or named when the app was started. */
export async function takeOffered() {
  const offer = await call("take_offered", null);
  if (offer.kind === "opened") await enter(Promise.resolve());
  if (offer.kind === "foreign") offerForeign(offer.foreign, aimHere());
  if (offer.kind === "contracts") offerContracts(offer.found);
  if (offer.kind === "bundle") showBundle(offer.serial);
  if (offer.kind === "proposal") showArrival(offer.serial);
}

export async function chooseContracts(chosen: Chosen) {
  offerContracts(await call("choose_contracts", chosen));
}

export function offerContracts(found: Found) {
  inFederation("A contract is promoted into a federation, so start with one.", () =>
    showDialog(<AddContractsDialog found={found} />),
  );
}

/** Goes on at once if a federation is open, and otherwise once the user has made one. */
export function inFederation(why: string, goOn: () => void) {
  if (useStore.getState().workspace) goOn();
  else showDialog(<NewFederationDialog why={why} onCreated={goOn} />);
}
