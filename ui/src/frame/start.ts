/** Connects the page to the shell, once. */

import { onNotice } from "../backend";
import { closeDialog } from "../kit/Dialog";
import { keepFocus } from "../kit/focus";
import { dropRepeats } from "../kit/repeats";
import {
  noteScreenLeft,
  noteUserActed,
  noteWorkspaceChanged,
  report,
  showFailure,
  showToast,
} from "../kit/toast";
import { startWorker } from "../places/graphs/layout";
import { startAfresh, useLocation } from "../workspace/location";
import { reload, useStore } from "../workspace/store";
import { perform } from "./actions";
import { importPasted, takeOffered } from "./incoming";
import { useDragging } from "./Notifications";

const SETTLED_MILLISECONDS = 1000;

/** The ids in a dialog or a selection may name other records in the new file. */
function forgetOldFile() {
  closeDialog();
  startAfresh(useLocation.getState().place);
  showToast({ text: "The workspace was replaced by another file, which now shows" });
}

/** A screen is an address without its selection. */
const screenOf = (address: object) => JSON.stringify({ ...address, selected: undefined });

function endToastsInTime() {
  for (const type of ["mousedown", "keydown"]) addEventListener(type, noteUserActed, true);
  useLocation.subscribe((now, last) => screenOf(now) !== screenOf(last) && noteScreenLeft());
  useStore.subscribe(({ workspace: now }, { workspace: last }) => {
    if (now?.revision !== last?.revision) noteWorkspaceChanged();
  });
}

export async function start() {
  // First, so that a press that is dropped counts for nothing else.
  dropRepeats();
  endToastsInTime();
  keepFocus();
  // What a handler throws, or a promise that nobody awaits, would otherwise pass in silence.
  // An event without an error is the web view's own remark, such as on a resize that came late.
  addEventListener("error", ({ error }) => error && showFailure(error));
  addEventListener("unhandledrejection", ({ reason }) => showFailure(reason));
  // The web view's own menu offers Back and Reload, which mean nothing here.
  document.addEventListener("contextmenu", (event) => {
    const onText = event.target instanceof Element && event.target.matches("input, textarea");
    if (!onText && !getSelection()?.toString()) event.preventDefault();
  });
  document.addEventListener("paste", importPasted);
  useStore.subscribe(({ workspace: now }, { workspace: last }) => {
    if (now && last?.path === now.path && last.replacements < now.replacements) forgetOldFile();
  });
  await onNotice((notice) => {
    switch (notice.kind) {
      case "menu":
        noteUserActed();
        return perform(notice.action);
      case "changed":
        return report(reload);
      case "unreadable":
        return useStore.setState({ unreadable: notice.failure });
      case "dragging":
        return useDragging.setState({ over: notice.over });
      case "dropped":
        useDragging.setState({ over: false });
        return report(takeOffered);
    }
  });
  await report(takeOffered);
  // Welcome waits for this, so that it does not flash before a workspace named at launch.
  if (useStore.getState().workspace === undefined) await report(reload);
  // A failure here shows when a graph is opened.
  setTimeout(() => startWorker().catch(() => {}), SETTLED_MILLISECONDS);
}
