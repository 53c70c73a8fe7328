import { type ReactNode, useSyncExternalStore } from 'react';
import { useRead } from '../api/queries.js';
import { currentSession, onSessionChange } from '../api/session.js';
import { ViewerDocument } from '../generated/graphql.js';
import { Loaded } from '../ui/loaded.js';
import { Frame } from './frame.js';
import { Pages } from './pages.js';
import { PUBLISHER_REFUSAL, SignIn } from './sign-in.js';
import { ViewerContext } from './viewer.js';

export function App(): ReactNode {
  const { token, endedBecause } = useSyncExternalStore(onSessionChange, currentSession);
  return token === null ? <SignIn notice={endedBecause} /> : <SignedIn key={token} />;
}

function SignedIn(): ReactNode {
  const query = useRead(ViewerDocument, {});
  const viewer = query.data?.viewer;
  if (!viewer) {
    return (
      <main className="sign-in">
        <title>Hookwell</title>
        <Loaded query={query}>{() => null}</Loaded>
      </main>
    );
  }
  if (viewer.kind === 'PUBLISHER') return <SignIn notice={PUBLISHER_REFUSAL} />;
  return (
    <ViewerContext value={viewer}>
      <Frame>
        <Pages />
      </Frame>
    </ViewerContext>
  );
}
