import { hashKey, QueryCache, QueryClient, skipToken, useQuery } from "@tanstack/react-query";
import {
  ask,
  type Command,
  type Failure,
  failureOfAction,
  type Reply,
  type Request,
} from "../backend";
import { useWorkspace } from "./store";

export const queryClient = new QueryClient({
  // Whoever asked shows the failure. This only logs it.
  queryCache: new QueryCache({ onError: failureOfAction }),
  defaultOptions: {
    queries: {
      retry: false,
      staleTime: Infinity,
      gcTime: 0,
      networkMode: "always",
      structuralSharing: false,
    },
  },
});

export interface Asked<T> {
  answer: T | undefined;
  failure: Failure | undefined;
  stale: boolean;
  retry: () => void;
}

/**
 * Asks the core about the open workspace, and again after every change. Meanwhile the answer to
 * the same question at the last revision stays, marked `stale`. An answer that depends on the time
 * is asked for again `every` so many milliseconds.
 */
export function useAsk<C extends Command>(
  name: C,
  request: Request<C> | typeof skipToken,
  every?: number,
): Asked<Reply<C>> {
  const { path, replacements, revision } = useWorkspace();
  const question = hashKey([path, replacements, name, request]);
  const query = useQuery<{ reply: Reply<C> }, Failure>({
    queryKey: [name, question, revision],
    refetchInterval: every,
    // Another view of a cancelled question must not start it again unasked.
    retryOnMount: false,
    queryFn:
      request === skipToken
        ? skipToken
        : async ({ signal }) => ({ reply: await ask(name, request, signal) }),
    placeholderData: (last, lastQuery) => (lastQuery?.queryKey[1] === question ? last : undefined),
  });
  return {
    answer: query.data?.reply,
    failure: query.error ?? undefined,
    stale: query.isPlaceholderData,
    retry: () => void query.refetch(),
  };
}

/** Whether the answer is there, and is about the workspace as it is now. */
export const isAnswered = ({ answer, stale, failure }: Asked<unknown>) =>
  answer !== undefined && !stale && !failure;

/** For an answer that has changed although the workspace has not. */
export function askAgain(name: Command) {
  return queryClient.invalidateQueries({ queryKey: [name] });
}

/** Two answers that make sense only together. Those of different revisions are never paired. */
export function both<A, B>(a: Asked<A>, b: Asked<B>): Asked<[A, B]> {
  const { answer: first } = a;
  const { answer: second } = b;
  const isPair = first !== undefined && second !== undefined && a.stale === b.stale;
  return {
    answer: isPair ? [first, second] : undefined,
    failure: a.failure ?? b.failure,
    stale: a.stale || b.stale,
    retry: () => {
      a.retry();
      b.retry();
    },
  };
}
