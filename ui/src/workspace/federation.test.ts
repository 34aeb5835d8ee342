import { expect, test } from "vitest";
import type { Snapshot } from "../backend";
import { Federation } from "./federation";

const user = (id: number, name: string) => ({ id, record: { domain: 1, name, holds: [] } });

function snapshot(users: ReturnType<typeof user>[], unchanged: number[]) {
  const lists =
    "domains attributes rows conflicts agreements services authorizations loans expectations acceptances";
  const empty = Object.fromEntries(lists.split(" ").map((list) => [list, []]));
  return { ...empty, users, unchanged } as unknown as Snapshot;
}

test("unchanged records are taken from the known version, in their order, and removed ones go", () => {
  const known = new Federation(
    snapshot([user(2, "a"), user(3, "b"), user(4, "c"), user(10, "d")], []),
  );
  const next = new Federation(snapshot([user(3, "renamed"), user(11, "new")], [2, 10]), known);
  expect(next.all("user").map(({ name }) => name)).toEqual(["a", "renamed", "d", "new"]);
  expect([2, 4].map((id) => next.get("user", id)?.name)).toEqual(["a", undefined]);
  expect(known.all("user").map(({ name }) => name)).toEqual(["a", "b", "c", "d"]);
});
