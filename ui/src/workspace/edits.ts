import {
  type AnyRecord,
  type Applied,
  ask,
  type Command,
  call,
  type Edit,
  type Id,
  type Reply,
  type Request,
} from "../backend";
import { showToast, type Toast, useToast } from "../kit/toast";
import type { Stored } from "./federation";
import { reload, useStore } from "./store";

/**
 * Resolves once the change is on disk and on screen; rejects with the core's refusal. The status
 * bar then says what it did, after any toast that the caller shows at once.
 */
export async function commit<C extends Command>(name: C, request: Request<C>): Promise<Reply<C>> {
  const before = useStore.getState().workspace?.entry;
  const isSeen = isEffectSeen;
  const reply = await call(name, request);
  await reload();
  const after = useStore.getState().workspace;
  // An `Applied` knows its entry, which is not the newest if another program has written since.
  const isApplied = typeof reply === "object" && reply && "changed" in reply && "summary" in reply;
  const entry = isApplied ? (reply as Applied).entry : after?.entry;
  if (after && entry === after.entry && entry !== before && !isTalk(request)) {
    const { serial } = useToast.getState();
    setTimeout(() => tell(entry, STEPS.has(name) ? null : after.steps.undo, serial, isSeen));
  }
  return reply;
}

let isEffectSeen = false;

/** For a `commit` whose effect the user has just confirmed, and need not be told again. */
export function withEffectSeen<T>(start: () => T): T {
  isEffectSeen = true;
  try {
    return start();
  } finally {
    isEffectSeen = false;
  }
}

const STEPS = new Set<Command>(["undo", "redo", "undo_entry"]);

/** A step of a negotiation has no effect of its own. Its page shows that of the proposal. */
const isTalk = (request: unknown) => (request as Partial<Edit> | null)?.edit === "negotiate";

/** `undoable` is the entry's summary, if it can be undone. */
async function tell(entry: number, undoable: string | null, serialBefore: number, isSeen: boolean) {
  if (useStore.getState().workspace?.entry !== entry) return;
  const { toast, serial } = useToast.getState();
  const own = serial === serialBefore ? undefined : toast;
  const lead = (own?.text ?? `Done: ${undoable ?? "the step"}`).replace(/\.?$/, ".");
  const undo = async () => showToast({ text: `Undone: ${await commit("undo_entry", entry)}` });
  const actions = [...(own?.actions ?? []), ...(undoable ? [{ label: "Undo", run: undo }] : [])];
  if (isSeen) return showToast({ ...own, text: lead, actions });
  const waiting: Toast = { ...own, text: `${lead} Working out its effect…`, actions };
  showToast(waiting);

  const interest = new AbortController();
  const unsubscribe = useToast.subscribe(({ toast }) => toast !== waiting && interest.abort());
  const told = await ask("stretch_effect", { kind: "entry", entry }, interest.signal).then(
    ({ summary, opened, access }) => ({
      text: `${lead} ${summary}`,
      warns: opened.errors + opened.warnings > 0 || access.users.some(({ gained }) => !gained),
    }),
    () => ({ text: `${lead} Its effect was not worked out. History shows it.`, warns: true }),
  );
  unsubscribe();
  if (interest.signal.aborted) return;
  // Changed in place: it is no new outcome, and the keyboard may be on its Undo.
  useToast.setState({ toast: Object.assign(waiting, told, own?.warns && { warns: true }) });
}

export const apply = (edit: Edit) => commit("apply", edit);

/** Gives the new record's id, or none if it was there already. */
export async function add(record: AnyRecord): Promise<Id | undefined> {
  return (await apply({ edit: "add", record })).created.at(-1);
}

export function updating<R extends Stored>(record: R, change: Partial<R>): Edit {
  return { edit: "update", id: record.id, before: record, after: { ...record, ...change } };
}

export function update<R extends Stored>(record: R, change: Partial<R>): Promise<Applied> {
  return apply(updating(record, change));
}

/** What a form does: changes the record that it was opened on, or else adds one. */
export function save(old: Stored | undefined, record: AnyRecord): Promise<unknown> {
  return old ? apply({ edit: "update", id: old.id, before: old, after: record }) : add(record);
}
