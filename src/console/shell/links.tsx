import type { ReactNode } from 'react';
import { Link as RouterLink, useSearchParams } from 'react-router';

type Search = Record<string, string | null | undefined>;

function withSearch(search: Search): URLSearchParams {
  return new URLSearchParams(Object.entries(search).filter((entry): entry is [string, string] => !!entry[1]));
}

/** Makes addresses that keep the integration that an admin has chosen. */
export function useAddress(): (path: string, search?: Search) => string {
  const integration = useSearchParams()[0].get('integration');
  return (path, search) => `${path}?${withSearch({ integration, ...search })}`.replace(/\?$/, '');
}

interface LinkProps {
  to: string;
  search?: Search;
  className?: string;
  children: ReactNode;
}

export function Link({ to, search, ...props }: LinkProps): ReactNode {
  return <RouterLink to={useAddress()(to, search)} {...props} />;
}

/** The address's query, and a way to change parts of it. An empty value removes its part. */
export function useSearch(): [Partial<Record<string, string>>, (change: Search) => void] {
  const [search, setSearch] = useSearchParams();
  // Read from the address itself: the router renders later, and a quick second change would undo the first.
  const change = (parts: Search): void =>
    setSearch(withSearch({ ...Object.fromEntries(new URLSearchParams(location.search)), ...parts }));
  return [Object.fromEntries(search), change];
}
