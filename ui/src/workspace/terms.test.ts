import { expect, test } from "vitest";
import { testText } from "./terms";

const like = (like: string[], except: string[] = [], ignore_case = false) =>
  testText({ op: "like", value: { like, except, ignore_case } });

test("a pattern is written as the core reads it", () => {
  expect(like(["CN=*"])).toBe(" like CN=*");
  expect(like(["a b"])).toBe(' like "a b"');
  expect(like(['"a'])).toBe(' like """a"');
  expect(like(["a*", "b*"], ["guests"], true)).toBe(' like "a*", "b*" except guests ignoring case');
});
