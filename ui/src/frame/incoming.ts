/** What the window is handed: dropped files, those named at launch, and pasted text. */

import { ask, call } from "../backend";
import { isDialogShown } from "../kit/Dialog";
import { report } from "../kit/toast";
import { useDomainTab } from "../places/domains/Domains";
import { showArrival } from "../places/negotiation/ArrivalDialog";
import { showBundle } from "../places/registry/bundles/ImportDialog";
import type { ImportContext } from "../shared/importing/defaults";
import { ROWS } from "../shared/importing/defaults";
import { previewImport } from "../shared/importing/startImport";
import { offerContracts } from "../shared/services/AddContractsDialog";
import { useLocation } from "../workspace/location";
import { switchWorkspace } from "../workspace/opening";
import { useStore } from "../workspace/store";

/** Acts on the files that were dropped on the window, or named when the app was started. */
export async function takeOffered() {
  const offer = await call("take_offered", null);
  if (offer.kind === "opened") await switchWorkspace(Promise.resolve());
  if (offer.kind === "foreign") previewImport(offer.foreign, contextHere());
  if (offer.kind === "contracts") offerContracts(offer.found);
  if (offer.kind === "bundle") showBundle(offer.serial);
  if (offer.kind === "proposal") showArrival(offer.serial);
}

/** Cells or a token, pasted where no field takes them. */
export function importPasted(event: ClipboardEvent) {
  const text = event.clipboardData?.getData("text/plain");
  const isTyping = document.activeElement?.matches("input, textarea");
  if (!text || isTyping || isDialogShown()) return;
  event.preventDefault();
  void report(async () =>
    previewImport(await ask("read_foreign", { from: "text", text }), contextHere()),
  );
}

/** What the user is looking at, for an import that no button began. */
export function contextHere(): ImportContext {
  const { place, domain } = useLocation.getState();
  if (place === "attributes") return { owner: null, readings: ["attributes"] };
  const federation = useStore.getState().workspace?.federation;
  const owner = (federation?.get("domain", domain) ?? federation?.all("domain")[0])?.id;
  const tab = useDomainTab.getState();
  const isListed = place === "domains" && (tab === "users" || tab === "attributes");
  return { owner, readings: isListed ? [tab] : place === "mappings" ? ROWS : [] };
}
