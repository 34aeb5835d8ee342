import { hashKey, QueryClient, useQuery } from "@tanstack/react-query";
import { ask, type Command, type Failure, type Reply, type Request } from "../backend";
import { useWorkspace } from "./store";

export const queryClient = new QueryClient({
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

/**
 * Asks the core about the open workspace, and again after every change. Meanwhile the answer to
 * the same question at the last revision stays, marked `stale`.
 */
export function useAsk<C extends Command>(name: C, request: Request<C>) {
  const { path, revision } = useWorkspace();
  const question = hashKey([path, name, request]);
  const query = useQuery<{ reply: Reply<C> }, Failure>({
    queryKey: [question, revision],
    queryFn: async ({ signal }) => ({ reply: await ask(name, request, signal) }),
    placeholderData: (last, lastQuery) => (lastQuery?.queryKey[0] === question ? last : undefined),
  });
  return {
    answer: query.data?.reply,
    failure: query.error ?? undefined,
    stale: query.isPlaceholderData,
    retry: () => void query.refetch(),
  };
}
