import type { EntityVersion } from './sync-options.js';

/** What the user's cursor store holds: the bare cursor, or JSON if the client lists the copy itself. */
export interface SavedState {
  cursor: string | null;
  held: Iterable<EntityVersion> | null;
}

interface SavedJson {
  cursor: string | null;
  held: [type: string, id: string, version: string][];
}

export function encodeState({ cursor, held }: SavedState): string {
  if (!held) return cursor ?? '';
  const json: SavedJson = { cursor, held: Array.from(held, ({ type, id, version }) => [type, id, version]) };
  return JSON.stringify(json);
}

export function decodeState(saved: string | null | undefined): SavedState {
  const text = saved?.trim() ?? '';
  if (!text.startsWith('{')) return { cursor: text || null, held: null };
  try {
    const { cursor, held } = JSON.parse(text) as SavedJson;
    return { cursor, held: held.map(([type, id, version]) => ({ type, id, version })) };
  } catch (cause) {
    // Starting afresh would hide that deleted entities can no longer be found.
    throw new Error(
      'The saved cursor is damaged or was cut short. Give it more room, or supply `list`. ' +
        'Then clear it and the copy.',
      { cause },
    );
  }
}
