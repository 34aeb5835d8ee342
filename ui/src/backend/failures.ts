/** What went wrong, in the one shape that screens show. */
import type { Failure } from "./generated";

export type { Failure };

export function asFailure(thrown: unknown): Failure {
  const known = typeof thrown === "object" && thrown !== null && "code" in thrown;
  return known ? (thrown as Failure) : failure("internal", String(thrown));
}

export function failure(code: Failure["code"], message: string): Failure {
  return { code, message, hint: null, place: null, uses: [] };
}
