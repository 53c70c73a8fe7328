import { readStored, writeStored } from './storage.js';

export interface Session {
  token: string | null;
  /** Why the gateway ended the last session. */
  endedBecause?: string;
}

// In session storage, a key lasts as long as its tab, and each tab can be somebody else.
let session: Session = { token: readStored('sessionStorage', 'token') };
const listeners = new Set<() => void>();

export function currentSession(): Session {
  return session;
}

export function onSessionChange(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function setSession(next: Session): void {
  session = next;
  writeStored('sessionStorage', 'token', next.token);
  for (const listener of listeners) listener();
}

/** Signs in from `#token=…`, and takes the token out of the address bar. */
export function takeTokenFromAddress(): void {
  // URLSearchParams would read the "+" of a base64 key as a space.
  const token = new URLSearchParams(location.hash.slice(1).replaceAll('+', '%2B')).get('token');
  if (token === null) return;
  history.replaceState(history.state, '', location.pathname + location.search);
  if (token !== '' && token !== session.token) setSession({ token });
}
