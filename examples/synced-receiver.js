// Keeps a copy of a tenant's invoices, and prints it whenever it changes.
//   HOOKWELL_KEY=<an integration's key> node examples/synced-receiver.js
// With WEBHOOK_SECRET set to a subscription's secret, it also receives that subscription's webhooks.
import { createServer } from 'node:http';
import { nodeHandler, SyncClient } from 'hookwell/receiver';

const { HOOKWELL_URL = 'http://127.0.0.1:4000', HOOKWELL_KEY, TENANT = 'demo' } = process.env;
const { WEBHOOK_SECRET, PORT = 3000 } = process.env;

// These two stand for your database. Keep the cursor where you keep the copy.
const invoices = new Map();
let cursor = null;

const sync = new SyncClient({
  url: HOOKWELL_URL,
  key: HOOKWELL_KEY,
  tenant: TENANT,
  entityTypes: ['invoice'],
  upsert: (invoice) => invoices.set(invoice.id, invoice),
  remove: ({ id }) => invoices.delete(id),
  list: () => invoices.values(),
  cursor: { load: () => cursor, save: (next) => (cursor = next) },
  pollSeconds: WEBHOOK_SECRET ? 300 : 2,
  onSynced: ({ pulled, repaired }) => {
    if (pulled || repaired)
      console.log(JSON.stringify([...invoices].map(([id, { data }]) => ({ id, data }))));
  },
});

// A webhook only says "pull now". Without one, polling does the same a little later.
if (WEBHOOK_SECRET) {
  const server = createServer(nodeHandler({ secret: WEBHOOK_SECRET }, sync.notify));
  server.listen(PORT, '127.0.0.1', () =>
    console.log(`Listening on http://127.0.0.1:${server.address().port}/`),
  );
}

await sync.run();
