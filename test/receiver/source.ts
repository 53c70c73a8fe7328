import { createServer } from 'node:http';
import { expect } from '@jest/globals';
import { chunks } from '../../src/model/chunks.js';
import { listen } from '../outbound/receiver.js';
import { useGateway } from '../support/gateway.js';
import { setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';

const DIGEST =
  'throughVersion exact changed { type id } types { type count hash buckets { index count hash } }';

export const numbered = (type, count) => times(count, (index) => ({ type, id: String(index) }));

export async function serve(listener) {
  return `http://127.0.0.1:${(await listen(createServer(listener))).port}/`;
}

/** One gateway for the enclosing `describe`. Each call of the result makes a new source on it. */
export function useSources(mode, env = {}) {
  const gateway = useGateway(mode, { env });
  return (entityTypes = ['*']) => sourceOn(gateway, entityTypes);
}

/** A tenant, an integration, and a producer that remembers in `content` what a copy should hold. */
async function sourceOn({ url, admin, as }, entityTypes) {
  const { tenant, apiKey, client, integrationId, publish, failedStore } = await setScene(
    { admin, as },
    { entityTypes },
  );
  const content = new Map();
  const secret = `whsec_${Buffer.alloc(32, tenant).toString('base64')}`;
  let writes = 0;

  async function write(entities, change) {
    const events = entities.map(({ type, id, dataJson = `{"write":${writes++}}` }) => ({
      entity: { type, id, change },
      dataJson: change === 'DELETE' ? null : dataJson,
    }));
    for (const batch of chunks(events, { count: 1000 })) await publish(...batch);
    for (const { entity, dataJson } of events) {
      if (change === 'DELETE') content.delete(`${entity.type} ${entity.id}`);
      else content.set(`${entity.type} ${entity.id}`, dataJson);
    }
  }

  return {
    url,
    tenant,
    key: apiKey,
    adminKey: admin.key,
    client,
    secret,
    content,
    failedStore,
    put: (entities) => write(entities, 'UPDATE'),
    remove: (entities) => write(entities, 'DELETE'),

    /** Waits until a tombstone has been purged, which expires every earlier cursor. */
    async removeForGood(entities) {
      const { cursor } = await client.call('resync', { tenant }, 'cursor');
      await write(entities, 'DELETE');
      await eventually(() =>
        expect(client.call('resync', { tenant, after: cursor }, 'cursor')).rejects.toMatchObject({
          code: 'CURSOR_EXPIRED',
        }),
      );
    },

    digest: (args = {}) => client.call('resyncDigest', { tenant, ...args }, DIGEST),
    grant: (types) =>
      admin.must('grantSet', { integrationId, input: { tenant, eventTypes: ['*'], entityTypes: types } }),
    subscribe: (receiverUrl, fields = {}) =>
      client.must('webhookSubscriptionCreate', {
        input: {
          url: receiverUrl,
          eventTypes: ['*'],
          secret,
          sendTest: false,
          retryDelaysSeconds: [],
          ...fields,
        },
      }),
  };
}
