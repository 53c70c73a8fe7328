import type { ReactNode } from 'react';
import { Banner } from './layout.js';

interface LoadedProps<Data> {
  query: { data: Data | undefined; error: Error | null; refetch: () => unknown };
  children: (data: Data) => ReactNode;
}

/** When a refresh fails, the last answer stays on the screen, under the error. */
export function Loaded<Data>({ query: { data, error, refetch }, children }: LoadedProps<Data>): ReactNode {
  return (
    <>
      {error && (
        <Banner
          tone="bad"
          title={data === undefined ? 'This could not be loaded' : 'This may be out of date'}
          actions={
            <button type="button" onClick={() => void refetch()}>
              Try again
            </button>
          }
        >
          <p>{error.message}</p>
        </Banner>
      )}
      {data !== undefined && children(data)}
      {data === undefined && !error && (
        <div className="loading" role="status" aria-busy aria-label="Loading" />
      )}
    </>
  );
}
