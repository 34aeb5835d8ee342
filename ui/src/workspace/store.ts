/** The open workspace, as the shell last described it. */
import { createContext, useContext } from "react";
import { create } from "zustand";
import { call, type Failure, type Opened } from "../backend";
import { Federation } from "./federation";

export interface Workspace extends Omit<Opened, "snapshot"> {
  federation: Federation;
}

interface State {
  /** `undefined` until the shell has answered, `null` while nothing is open. */
  workspace?: Workspace | null;
  /** Set while the file cannot be read, so that what shows may be out of date. */
  unreadable?: Failure;
}

export const useStore = create<State>(() => ({}));

let asked = 0;
let shown = 0;

export async function reload(): Promise<void> {
  const turn = ++asked;
  const known = useStore.getState().workspace;
  const opened = await call("current", known?.serial ?? null).catch((failure: Failure) => {
    useStore.setState({ unreadable: failure });
    throw failure;
  });
  // Replies may overtake each other.
  if (turn < shown) return;
  shown = turn;
  if (!opened) return useStore.setState({ workspace: null, unreadable: undefined });
  const { snapshot, ...rest } = opened;
  const workspace = { ...rest, federation: new Federation(snapshot, known?.federation) };
  useStore.setState({ workspace, unreadable: undefined });
}

export const WorkspaceContext = createContext<Workspace | null>(null);

export function useWorkspace(): Workspace {
  const workspace = useContext(WorkspaceContext);
  if (!workspace) throw new Error("No workspace is open.");
  return workspace;
}

export const useFederation = () => useWorkspace().federation;
