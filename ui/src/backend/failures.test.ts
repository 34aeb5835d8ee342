import { expect, test } from "vitest";
import { asFailure, failure, logText } from "./failures";

function thrownBy(work: () => unknown) {
  try {
    return work();
  } catch (thrown) {
    return thrown;
  }
}

test("a refusal stays as it is, and anything else is a fault, even with a code", () => {
  const refusal = failure("invalid", "`x` is not a date.");
  expect(asFailure(refusal)).toBe(refusal);
  for (const thrown of [new DOMException("no", "NotAllowedError"), "no", null, undefined])
    expect(asFailure(thrown)).toMatchObject({ code: "internal", hint: expect.any(String) });
});

test("the log gets the message and the stack", () => {
  const [message, frame] = logText(new RangeError("Invalid time value"), [""]).split("\n");
  expect(message).toBe("Something went wrong: RangeError: Invalid time value");
  expect(frame).toContain("failures.test.ts:");
});

test.each([
  [thrownBy(() => JSON.parse("hunter2")), []],
  [thrownBy(() => new RegExp(["hunter2", "("].join(""))), []],
  [new Error('cannot read "a"\nhunter2"'), []],
  [failure("internal", "`hunter2` failed"), []],
  [new Error("no such password: hunter2"), ["", "hunter2"]],
])("the log gets nothing that was typed: %s", (thrown, passwords) => {
  expect(asFailure(thrown).message).toContain("hunter2");
  expect(logText(thrown, passwords)).not.toContain("hunter2");
});
