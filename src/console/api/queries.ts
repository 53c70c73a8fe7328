import { QueryClient, useInfiniteQuery, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { PageFragment } from '../generated/graphql.js';
import { type Operation, request } from './request.js';
import { onSessionChange } from './session.js';

// 'always': a gateway on this machine answers even while the browser is offline.
export const queryClient = new QueryClient({
  defaultOptions: { queries: { retry: false, networkMode: 'always' } },
});

// Nothing that one key has read may show under the next.
onSessionChange(() => queryClient.clear());

export interface Connection<Node> {
  nodes: Node[];
  pageInfo: PageFragment;
}

export interface ReadOptions {
  refetchInterval?: number | false;
  refetchOnWindowFocus?: boolean;
  enabled?: boolean;
}

export function useRead<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  options: ReadOptions = {},
): UseQueryResult<Result> {
  return useQuery({
    queryKey: [String(operation), variables],
    queryFn: () => request(operation, variables),
    ...options,
  });
}

export interface Pages<Node> {
  data: Node[] | undefined;
  error: Error | null;
  refetch: () => unknown;
  /** Absent on the last page. */
  loadMore?: () => void;
}

/** A list that grows a page at a time. The operation calls its connection `page`. */
export function usePages<Node, Variables extends { after?: string | null }>(
  operation: Operation<{ page: Connection<Node> }, Variables>,
  variables: NoInfer<Variables>,
): Pages<Node> {
  const { data, error, refetch, hasNextPage, fetchNextPage } = useInfiniteQuery({
    queryKey: [String(operation), variables, 'pages'],
    queryFn: async ({ pageParam: after }) => (await request(operation, { ...variables, after })).page,
    initialPageParam: null as string | null,
    getNextPageParam: ({ pageInfo }) => (pageInfo.hasNextPage ? pageInfo.endCursor : undefined),
  });
  const loadMore = hasNextPage ? () => void fetchNextPage() : undefined;
  return { data: data?.pages.flatMap(({ nodes }) => nodes), error, refetch, loadMore };
}

/** Every page at once, for a list that people choose from. */
export function useAll<Node, Variables extends { after?: string | null }>(
  operation: Operation<{ page: Connection<Node> }, Variables>,
  variables: NoInfer<Variables>,
  options: ReadOptions = {},
): UseQueryResult<Node[]> {
  return useQuery({
    queryKey: [String(operation), variables, 'all'],
    async queryFn() {
      const nodes: Node[] = [];
      for (let after: string | null = null; ;) {
        const { page }: { page: Connection<Node> } = await request(operation, { ...variables, after });
        nodes.push(...page.nodes);
        if (!page.pageInfo.hasNextPage) return nodes;
        after = page.pageInfo.endCursor;
      }
    },
    ...options,
  });
}

/** Runs a mutation whose payload is called `payload`, and then reads again what is on the screen. */
export async function mutate<Payload, Variables>(
  operation: Operation<{ payload: Payload }, Variables>,
  variables: NoInfer<Variables>,
): Promise<Payload> {
  const { payload } = await request(operation, variables);
  void queryClient.invalidateQueries();
  return payload;
}
