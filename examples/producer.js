// Publishes the life of three invoices.
//   HOOKWELL_KEY=<a publisher or admin key> node examples/producer.js
const { HOOKWELL_URL = 'http://127.0.0.1:4000', HOOKWELL_KEY, TENANT = 'demo' } = process.env;
if (!HOOKWELL_KEY)
  throw new Error('Set HOOKWELL_KEY, for instance to the admin key that `npm start` prints.');

const PUBLISH = `mutation ($events: [EventInput!]!) {
  publish(events: $events) { userErrors { message } }
}`;

async function publish(type, change, id, data) {
  const event = { tenant: TENANT, type, entity: { type: 'invoice', id, change }, data };
  const response = await fetch(`${HOOKWELL_URL}/graphql`, {
    method: 'POST',
    headers: { authorization: `Bearer ${HOOKWELL_KEY}`, 'content-type': 'application/json' },
    body: JSON.stringify({ query: PUBLISH, variables: { events: [event] } }),
  });
  const answer = await response.json();
  const [error] = answer.errors ?? answer.data.publish.userErrors;
  if (error) throw new Error(error.message);
  console.log(`Published ${type} for invoice ${id}`);
}

await publish('invoice.created', 'CREATE', '1', { total: 120, paid: false });
await publish('invoice.created', 'CREATE', '2', { total: 45, paid: false });
await publish('invoice.created', 'CREATE', '3', { total: 80, paid: false });
await publish('invoice.updated', 'UPDATE', '1', { total: 120, paid: true });
await publish('invoice.deleted', 'DELETE', '2');
