import {
  type AnyRecord,
  type Applied,
  type Command,
  call,
  type Edit,
  type Id,
  type Reply,
  type Request,
} from "../backend";
import type { Stored } from "./federation";
import { reload } from "./store";

/** Resolves once the change is on disk and on screen; rejects with the core's refusal. */
export async function commit<C extends Command>(name: C, request: Request<C>): Promise<Reply<C>> {
  const reply = await call(name, request);
  await reload();
  return reply;
}

export const apply = (edit: Edit) => commit("apply", edit);

/** Gives the new record's id, or none if it was there already. */
export async function add(record: AnyRecord): Promise<Id | undefined> {
  return (await apply({ edit: "add", record })).created.at(-1);
}

export function update<R extends Stored>(record: R, change: Partial<R>): Promise<Applied> {
  return apply({ edit: "update", id: record.id, before: record, after: { ...record, ...change } });
}

/** What a form does: changes the record that it was opened on, or else adds one. */
export function save(old: Stored | undefined, record: AnyRecord): Promise<unknown> {
  return old ? apply({ edit: "update", id: old.id, before: old, after: record }) : add(record);
}
