/** Claims and terms as the special conditions that they are, so that one chip and one picker serve. */
import type { Claim, Condition, Pattern, Template, Term, Test } from "../backend";

export function asCondition({ attribute, value }: Term | Claim): Condition {
  return { attribute, test: value === null ? { op: "any" } : { op: "=", value } };
}

/** The attribute or value that a condition is about. */
export function termOf({ attribute, test }: Condition): Term {
  return { attribute, value: test.op === "=" ? test.value : null };
}

export function claimsOf(conditions: Condition[]): Claim[] {
  return conditions.flatMap(({ attribute, test }) =>
    test.op === "=" ? [{ attribute, value: test.value }] : [],
  );
}

export function termKey({ attribute, value }: Term): string {
  return value === null ? `${attribute}` : `${attribute}=${value}`;
}

/** What follows the attribute's name. */
export function testText(test: Test): string {
  if (test.op === "like") return ` like ${patternText(test.value)}`;
  return test.op === "any" ? "" : `${test.op}${test.value}`;
}

/** What follows the name of the attribute that a row copies into. */
export const templateText = (value: Template | undefined) => (value ? ` as ${value}` : "");

/** Whether typed text has more than an attribute's name in it. */
export const OPERATOR = /[=<>]| like /;

function patternText({ like, except, ignore_case }: Pattern): string {
  const excepted = except.length > 0 ? ` except ${itemsText(except)}` : "";
  return `${itemsText(like)}${excepted}${ignore_case ? " ignoring case" : ""}`;
}

function itemsText(items: string[]): string {
  const [first = ""] = items;
  if (items.length === 1 && !/^"|\p{White_Space}/u.test(first)) return first;
  return items.map((item) => `"${item.replaceAll('"', '""')}"`).join(", ");
}
