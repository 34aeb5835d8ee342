/** The ways in: opening a workspace, and being handed files. */
import { type Chosen, call, type Found } from "../backend";
import { resetNavigation } from "../frame/navigation";
import { closeDialog, showDialog } from "../kit/Dialog";
import { showToast } from "../kit/toast";
import { showArrival } from "../negotiation/ArrivalDialog";
import { AddContractsDialog } from "../services/AddContractsDialog";
import { reload, useStore } from "../workspace/store";
import { NewFederationDialog } from "./NewFederationDialog";

/** Waits for a command that opens or closes a workspace, then starts afresh there. */
export async function enter(opening: Promise<unknown>) {
  await opening;
  closeDialog();
  showToast(undefined);
  resetNavigation();
  await reload();
}

/** Acts on the files that were dropped on the window, or named when the app was started. */
export async function takeOffered() {
  const offer = await call("take_offered", null);
  if (offer.kind === "opened") await enter(Promise.resolve());
  if (offer.kind === "contracts") offerContracts(offer.found);
  if (offer.kind === "proposal") showArrival(offer.serial);
}

export async function chooseContracts(chosen: Chosen) {
  offerContracts(await call("choose_contracts", chosen));
}

export function offerContracts(found: Found) {
  const open = useStore.getState().workspace;
  showDialog(open ? <AddContractsDialog found={found} /> : <NewFederationDialog found={found} />);
}
