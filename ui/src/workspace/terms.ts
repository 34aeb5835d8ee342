/** Claims and terms as the special conditions that they are, so that one chip and one picker serve. */
import type { Claim, Condition, Term, Test } from "../backend";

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
  return test.op === "any" ? "" : `${test.op}${test.value}`;
}
