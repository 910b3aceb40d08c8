import { QueryClient } from '@tanstack/react-query';

/** The workbench is on this machine and says when something changes: nothing is retried, and nothing goes stale. */
export const queries = new QueryClient({
  defaultOptions: {
    queries: { retry: false, staleTime: Number.POSITIVE_INFINITY, gcTime: 60_000, networkMode: 'always' },
    mutations: { networkMode: 'always' },
  },
});
