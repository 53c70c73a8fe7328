import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { text as readText } from 'node:stream/consumers';
import { describe, expect, test } from '@jest/globals';
import type { TestGateway } from '../support/gateway.js';
import { invoiceEvent, setScene, times } from '../support/scene.js';
import { restClient } from './rest-client.js';

const DATA_JSON = '{\n  "total": 12345678901234567890.10, "note": "a\\nb"\r\n}';

export function describeEntities(gateway: TestGateway) {
  describe('the entity route', () => {
    test("a thin webhook's link leads to the latest state, byte for byte", async () => {
      const scene = await setScene(gateway);
      const rest = restClient(scene.client);
      const receiver = await scene.subscribe({ profile: 'ORTEC' });
      const id = 'a/b ü?#%';
      await scene.publish(invoiceEvent(id, 'CREATE'));
      const path = (await receiver.received(1))[0].json.invoice._links[0].href.slice(gateway.url.length);
      const cached = { 'if-none-match': (await rest('GET', path)).headers.get('etag')! };
      expect((await rest('GET', path, undefined, cached)).status).toBe(304);

      await scene.publish(invoiceEvent(id, 'UPDATE', null, { dataJson: DATA_JSON }));
      expect((await rest('GET', path, undefined, cached)).text).toBe(DATA_JSON);
      await scene.publish(invoiceEvent(id, 'DELETE'));
      expect((await rest('GET', path)).status).toBe(410);
      expect((await rest('GET', `${path}x`)).status).toBe(404);
      expect((await rest('GET', `${path}%00`)).status).toBe(404);
      expect((await rest('GET', `${path}%ff`)).status).toBe(400);
    });
  });

  describe('GET /resync', () => {
    const idsOf = (lines: any[]) => lines.filter((line) => 'id' in line).map(({ id }) => id);

    test('it streams every entity on a line of its own, and any cursor resumes it', async () => {
      const scene = await setScene(gateway);
      const rest = restClient(scene.client);
      await scene.publish(
        ...times(5, (index) => invoiceEvent(index, 'CREATE', null, { dataJson: DATA_JSON })),
      );
      const path = `/resync?tenant=${scene.tenant}&pageSize=2`;

      const { lines, text } = await rest('GET', path);
      expect(lines.map((line) => line.id ?? line.hasMore)).toEqual([
        '0',
        '1',
        true,
        '2',
        '3',
        true,
        '4',
        false,
      ]);
      expect(text).toContain('"total": 12345678901234567890.10, "note": "a\\nb"');
      expect(idsOf((await rest('GET', `${path}&after=${lines[2].cursor}`)).lines)).toEqual(['2', '3', '4']);

      await scene.publish(invoiceEvent(1, 'DELETE'));
      const changes = (await rest('GET', `${path}&after=${lines.at(-1).cursor}`)).lines;
      expect(changes).toMatchObject([{ id: '1', deleted: true, data: null }, { hasMore: false }]);
      await scene.client.must('resyncAcknowledge', { tenant: scene.tenant, cursor: changes[1].cursor });
    });

    test('`entityTypes` narrows it, and a cursor of other types has expired', async () => {
      const { tenant, client } = await setScene(gateway);
      const rest = restClient(client);
      const entities = ['a', 'b', 'c'].map((type) => ({ tenant, type, id: type, data: {} }));
      await gateway.admin.must('entitiesImport', { entities });

      const { lines } = await rest('GET', `/resync?tenant=${tenant}&entityTypes=a&entityTypes=c`);
      expect(idsOf(lines)).toEqual(['a', 'c']);
      const expired = await rest('GET', `/resync?tenant=${tenant}&entityTypes=a&after=${lines[2].cursor}`);
      expect(expired.json).toMatchObject({ status: 410, code: 'CURSOR_EXPIRED' });
    });

    test('it waits for a slow reader, and ends with an error once the key is revoked', async () => {
      const { tenant, apiKey, integrationId } = await setScene(gateway);
      // More than the sockets on both sides can buffer.
      const [count, data] = [24, 'x'.repeat(1_000_000)];
      for (let first = 0; first < count; first += 8) {
        const entities = times(8, (index) => ({ tenant, type: 'scan', id: String(first + index), data }));
        await gateway.admin.must('entitiesImport', { entities });
      }
      const open = async (key: string): Promise<IncomingMessage> => {
        const url = `${gateway.url}/resync?tenant=${tenant}&pageSize=1`;
        return (
          await once(get(url, { headers: { authorization: `Bearer ${key}` }, agent: false }), 'response')
        )[0];
      };
      const linesOf = async (stream: IncomingMessage) =>
        (await readText(stream))
          .trimEnd()
          .split('\n')
          .map((line) => JSON.parse(line));

      const [stalled, abandoned] = [await open(apiKey), await open(apiKey)];
      abandoned.destroy();
      // A stream that did not wait would finish before one that began later.
      expect(idsOf(await linesOf(await open(apiKey)))).toHaveLength(count);
      await gateway.admin.must('integrationRevoke', { id: integrationId });

      const lines = await linesOf(stalled);
      expect(idsOf(lines).length).toBeLessThan(count);
      expect(lines.slice(-2)).toMatchObject([
        { hasMore: true },
        { error: { status: 401, code: 'UNAUTHENTICATED' } },
      ]);
    });
  });
}
