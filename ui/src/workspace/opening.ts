import { closeDialog } from "../kit/Dialog";
import { showToast } from "../kit/toast";
import { startAfresh } from "./location";
import { reload } from "./store";
import { askAgain } from "./useAsk";
/** Waits for a command that opens or closes a workspace, then starts afresh there. */
export async function switchWorkspace(opening: Promise<unknown>) {
  await opening;
  closeDialog();
  showToast(undefined);
  startAfresh("overview");
  await reload();
  await askAgain("gateway_status");
}
