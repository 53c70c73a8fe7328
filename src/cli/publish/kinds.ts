import { isJsonObject, RawJson } from '../../model/exact-json.js';
import type { GraphqlClient } from '../client/graphql-client.js';

type Fields = Record<string, unknown>;

/** What a file can hold. */
export interface Kind {
  nouns: [singular: string, plural: string];
  duplicatesAre: string;
  /** Stores all or none, and resolves to how many of them the gateway had already. */
  store: (client: GraphqlClient, values: Fields[], options?: { overwrite?: boolean }) => Promise<number>;
}

const PUBLISH = `mutation ($events: [EventInput!]!) {
  publish(events: $events) { events { duplicate } userErrors { code field message } }
}`;
const IMPORT = `mutation ($entities: [EntityImportInput!]!, $overwrite: Boolean!) {
  entitiesImport(entities: $entities, overwrite: $overwrite) { skippedCount userErrors { code field message } }
}`;

export const EVENTS: Kind = {
  nouns: ['event', 'events'],
  duplicatesAre: 'stored before, under the same idempotency key',
  store: async (client, values) => {
    const events = values.map((event) =>
      isJsonObject(event.entity) ? { ...event, entity: withDigitsAsText(event.entity) } : event,
    );
    const payload = await client.mutate<{ events: { duplicate: boolean }[] }>(PUBLISH, { events });
    return payload.events.filter(({ duplicate }) => duplicate).length;
  },
};

export const ENTITIES: Kind = {
  nouns: ['entity', 'entities'],
  duplicatesAre: 'known already and left unchanged',
  store: async (client, values, { overwrite = false } = {}) => {
    const entities = values.map(withDigitsAsText);
    return (await client.mutate<{ skippedCount: number }>(IMPORT, { entities, overwrite })).skippedCount;
  },
};

/** A database export writes these two as numbers of any size, and the API takes them as text. */
function withDigitsAsText(entity: Fields): Fields {
  return { ...entity, id: asText(entity.id), sourceVersion: asText(entity.sourceVersion) };
}

function asText(value: unknown): unknown {
  const digits = value instanceof RawJson ? value.text : typeof value === 'number' ? String(value) : '';
  return /^-?\d+$/.test(digits) ? digits : value;
}
