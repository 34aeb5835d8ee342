/** The shell's commands and notices. Only this folder reaches the shell. */
import { invoke } from "@tauri-apps/api/core";
import { listen } from "@tauri-apps/api/event";
import { create } from "zustand";
import { asFailure, failure } from "./failures";
import type { Commands, Notice, Progress } from "./generated";

export * from "./failures";
export * from "./generated";

export type Command = keyof Commands;
export type Request<C extends Command> = Commands[C]["request"];
export type Reply<C extends Command> = Commands[C]["reply"];

interface RunningJob {
  name: Command;
  /** Set once the work has become slow. */
  progress: Progress | null;
  cancel: () => void;
}

export const useJobs = create<{ running: ReadonlyMap<number, RunningJob> }>(() => ({
  running: new Map(),
}));

function setJob(id: number, job: RunningJob | undefined) {
  const running = new Map(useJobs.getState().running);
  if (job) running.set(id, job);
  else running.delete(id);
  useJobs.setState({ running });
}

let lastJob = 0;

function start<C extends Command>(name: C, request: Request<C>, onCancel?: () => void) {
  const job = ++lastJob;
  const cancel = () => {
    void invoke("cancel", { job });
    if (!onCancel) return;
    setJob(job, undefined);
    onCancel();
  };
  setJob(job, { name, progress: null, cancel });
  const reply = invoke<Reply<C>>("call", { job, name, request })
    .catch((thrown) => Promise.reject(asFailure(thrown)))
    .finally(() => setJob(job, undefined));
  return { reply, cancel };
}

/** Runs a command to its end. Even when cancelled, the reply says whether it took effect. */
export function call<C extends Command>(name: C, request: Request<C>): Promise<Reply<C>> {
  return start(name, request).reply;
}

/** Runs a command that changes nothing, so that cancelling need not wait for it. */
export function ask<C extends Command>(name: C, request: Request<C>, signal?: AbortSignal) {
  return new Promise<Reply<C>>((resolve, reject) => {
    const { reply, cancel } = start(name, request, () =>
      reject(failure("cancelled", "Cancelled.")),
    );
    signal?.addEventListener("abort", cancel);
    reply.then(resolve, reject);
  });
}

export async function onNotice(handle: (notice: Exclude<Notice, { kind: "progress" }>) => void) {
  await listen<Notice>("notice", ({ payload: notice }) => {
    if (notice.kind !== "progress") return handle(notice);
    const job = useJobs.getState().running.get(notice.job);
    if (job) setJob(notice.job, { ...job, progress: notice.progress });
  });
}
