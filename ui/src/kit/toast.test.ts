import { beforeEach, expect, test } from "vitest";
import { failure } from "../backend/failures";
import * as toasts from "./toast";

const { showToast, showFailure, noteUserActed, noteScreenLeft, useToast } = toasts;
const refusal = (message: string) => failure("unchosen", message);

function shown() {
  const { toast, failure, earlier } = useToast.getState();
  return [toast?.text, failure?.message, earlier.map(({ message }) => message)];
}

beforeEach(() => useToast.setState(useToast.getInitialState(), true));

test("a toast follows its own action to another screen, and no further", () => {
  showToast({ text: "Imported" });
  noteScreenLeft();
  expect(shown()).toEqual(["Imported", undefined, []]);
  noteUserActed();
  noteScreenLeft();
  expect(shown()).toEqual([undefined, undefined, []]);
});

test("a failure is folded away and never lost, until it is dismissed", () => {
  showFailure(refusal("first"));
  showToast({ text: "Saved" });
  expect(shown()).toEqual(["Saved", "first", []]);
  noteUserActed();
  showFailure(refusal("second"));
  showFailure(refusal("second"));
  expect(shown()).toEqual([undefined, "second", ["first"]]);
  noteUserActed();
  noteScreenLeft();
  expect(shown()).toEqual([undefined, undefined, ["first", "second"]]);
  toasts.unfoldFailure();
  expect(shown()).toEqual([undefined, "second", ["first"]]);
  toasts.dismissFailure();
  expect(shown()).toEqual([undefined, undefined, ["first"]]);
});

test("an Undo goes at the next change, whoever makes it", () => {
  showToast({ text: "Added", actions: [{ label: "Undo", run: () => {} }] });
  toasts.noteWorkspaceChanged();
  expect(shown()).toEqual([undefined, undefined, []]);
});
