/** Where the user is. Whatever else a place needs to keep is its own, through `remembered`. */
import { create } from "zustand";
import type { Id, PlaceId } from "../backend";
import { type Address, addressOf } from "./addresses";
import type { Stored } from "./federation";
import { useFederation, useStore } from "./store";

/** The address that was last gone to, with the domain that was last chosen. */
export const useLocation = create<Address>(() => ({ place: "overview" }));

const memories: { follow: (to: Address) => void; forget: () => void }[] = [];

/**
 * State that outlasts a visit to its place, until another workspace is opened. `follow` gives its
 * next value at every move, so that its owner alone says what an address means for it.
 */
export function remembered<T>(start: T, follow = (_to: Address, kept: T) => kept) {
  const store = create<T>(() => start);
  memories.push({
    follow: (to) => store.setState(follow(to, store.getState()), true),
    forget: () => store.setState(start, true),
  });
  return store;
}

/** Moves. Of the last address only the domain stays, so the selection is left behind. */
export function navigate(to: Address) {
  for (const memory of memories) memory.follow(to);
  useLocation.setState(({ domain }) => ({ domain, ...to }), true);
}

/** Forgets all that was chosen, since its ids may name other records in another workspace. */
export function startAfresh(place: PlaceId) {
  for (const memory of memories) memory.forget();
  useLocation.setState({ place }, true);
}

/** Goes to where a record is shown, and selects it. */
export function reveal(id: Id) {
  const federation = useStore.getState().workspace?.federation;
  const address = federation && addressOf(federation, id);
  if (address) navigate({ selected: id, ...address });
}

export const select = (selected: Id | undefined) => useLocation.setState({ selected });

export const useSelected = () => useLocation((at) => at.selected);

/** What the address says within a place; nothing while the user is in another. */
export const useAddress = <P extends PlaceId>(place: P) =>
  useLocation((at) => (at.place === place ? (at as Address<P>) : undefined));

export function useCurrentDomain(): Stored<"domain"> | undefined {
  const federation = useFederation();
  const chosen = useLocation((at) => at.domain);
  return federation.get("domain", chosen) ?? federation.all("domain")[0];
}
