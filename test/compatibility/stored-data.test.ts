// Each file in releases/ is what that release stored, with throwaway keys. Add one for a new format; never change one.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import { decodeWork } from '../../src/queue/rabbitmq/messages.js';
import { loadSettings } from '../../src/settings/load-settings.js';
import { openDatabase } from '../../src/store/database/open-database.js';
import { type Backend, createBackend, MODES } from '../support/backend.js';
import { startInProcess } from '../support/gateway.js';
import { startReceiver } from '../support/receiver.js';

const FOLDER = new URL('releases/', import.meta.url);

/** Runs only the migrations that the release had, and fills in its rows. */
async function restore(backend: Backend, release: any) {
  const database = await openDatabase(loadSettings(backend.env).database);
  const { dataSource } = database.dialect;
  const released = dataSource.migrations.filter(({ constructor }) =>
    release.migrations.includes(constructor.name),
  );
  dataSource.migrations.splice(0, Infinity, ...released);
  await dataSource.runMigrations({ transaction: 'each' });
  await database.transaction(async (sql) => {
    for (const [table, rows] of Object.entries<any[]>(release.tables)) {
      await sql.run(`DELETE FROM ${table}`);
      await sql.insert(table, Object.keys(rows[0]).join(), rows.map(Object.values));
    }
  });
  await database.close();
}

describe.each(readdirSync(FOLDER))('what release %s stored', (file) => {
  const release = JSON.parse(readFileSync(new URL(file, FOLDER), 'utf8'));

  test.each(MODES)('opens whole on %s', async (mode) => {
    const backend = await createBackend(mode);
    await restore(backend, release);
    // Back then, so that nothing has expired, and nothing is due at the stored URL.
    const offset = release.storedAt - Date.now();
    const env = { HOOKWELL_ENCRYPTION_KEY: release.encryptionKey };
    const gateway = await startInProcess(backend, { env, clock: () => Date.now() + offset });
    try {
      const client = gateway.as(release.apiKey);
      const page = await client.call(
        'resync',
        { tenant: 'acme', after: release.cursor },
        'entities { id deleted }',
      );
      expect(page.entities).toEqual([{ id: '1', deleted: true }]);

      const dataJson = '{"n": 9007199254740993}';
      const entity = { type: 'invoice', id: '1', change: 'CREATE' };
      const repeat = { tenant: 'acme', type: 'invoice.created', entity, dataJson, idempotencyKey: 'first' };
      const { events } = await gateway.admin.must('publish', { events: [repeat] }, 'events { id duplicate }');
      expect(events).toEqual([{ id: release.eventId, duplicate: true }]);

      const receiver = await startReceiver();
      await client.must('webhookSubscriptionUpdate', {
        id: release.subscriptionId,
        input: { url: receiver.url },
      });
      expect(await client.must('redeliver', {}, 'count')).toMatchObject({ count: 2 });
      const [{ headers, text }] = await receiver.received(2);
      expect(text).toContain(dataJson);
      const sentAt = new Date(Number(headers['webhook-timestamp']) * 1000);
      const signature = new Webhook(release.secret).sign(release.eventId, sentAt, text);
      expect(headers).toMatchObject({
        'x-team': 'ledger',
        'webhook-id': release.eventId,
        'webhook-signature': signature,
      });
    } finally {
      await gateway.stop();
      await backend.drop();
    }
  });

  test('includes a queued retry that can still be read', () => {
    expect(decodeWork(Buffer.from(release.retryMessage))).toMatchObject({
      subscriptionId: release.subscriptionId,
      attempt: 2,
    });
  });
});
