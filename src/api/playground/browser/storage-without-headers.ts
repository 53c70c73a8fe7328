import type { Storage } from '@graphiql/toolkit';

const HISTORY_KEYS = ['graphiql:queries', 'graphiql:favorites'];

/** GraphiQL's history saves each request's headers, which would leave the API key on disk. */
export const storageWithoutHeaders: Storage = {
  getItem: (key) => localStorage.getItem(key),
  setItem: (key, json) => localStorage.setItem(key, HISTORY_KEYS.includes(key) ? dropHeaders(json) : json),
  removeItem: (key) => localStorage.removeItem(key),
  clear() {
    for (const key of Object.keys(localStorage)) {
      if (key.startsWith('graphiql:')) localStorage.removeItem(key);
    }
  },
  get length() {
    return localStorage.length;
  },
};

function dropHeaders(json: string): string {
  return JSON.stringify(JSON.parse(json), (name, value: unknown) => (name === 'headers' ? undefined : value));
}
