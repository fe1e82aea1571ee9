import { MutationCache, QueryCache, QueryClient, useMutation, type UseMutationResult } from "@tanstack/react-query";
import { ApiError } from "./client.js";

function noticeSignOut(error: Error): void {
  if (error instanceof ApiError && /^(MISSING|INVALID)_CREDENTIALS$/.test(error.code))
    void cache.invalidateQueries({ queryKey: ["session"] });
}

export const cache = new QueryClient({
  queryCache: new QueryCache({ onError: noticeSignOut }),
  mutationCache: new MutationCache({ onError: noticeSignOut }),
  defaultOptions: {
    // The hub may be on this machine, so being offline says nothing.
    mutations: { networkMode: "always" },
    queries: {
      networkMode: "always",
      staleTime: 5000,
      retry: (failures, error) => failures < 2 && error instanceof ApiError && [0, 503].includes(error.status),
    },
  },
});

/** A write. The hub answers once it is visible, so reading everything on screen again shows it, or what beat it. */
export function useWrite<Input = void, Output = unknown>(
  write: (input: Input) => Promise<Output>,
): UseMutationResult<Output, Error, Input> {
  return useMutation({ mutationFn: write, onSettled: () => cache.invalidateQueries() });
}
