/** Typed text that must be a date or a number before it can be sent to the core at all. */
import { failure } from "../../backend";

export function dayOf(typed: string): string {
  const day = typed.trim();
  // A date that does not exist rolls over into another.
  if (new Date(day).toJSON()?.slice(0, 10) === day) return day;
  throw failure("invalid", `\`${day}\` is not a date. Write it as in \`2027-12-31\`.`);
}

export function wholeNumberOf(typed: string): number {
  if (/^\s*\d{1,9}\s*$/.test(typed)) return Number(typed);
  throw failure("invalid", `\`${typed}\` is not a whole number of at most nine digits.`);
}
