import { table } from '../terminal/table.js';

/** What `--json` prints first. */
export interface Addresses {
  url: string;
  consoleUrl: string;
  receiverUrl: string;
  dataDir: string;
  adminKey: string;
  tenant: string;
  integrationId: string;
  integrationKey: string;
  subscriptionId: string;
  secret: string;
}

const PUBLISH = 'mutation($e:[EventInput!]!){publish(events:$e){events{id} userErrors{message}}}';

export function banner(addresses: Addresses): string[] {
  const { url, adminKey, tenant } = addresses;
  const facts = table([
    ['Console', addresses.consoleUrl],
    ['Playground', `${url}/graphql`],
    ['Admin key', adminKey],
    ['Tenant', tenant],
    ['Integration', addresses.integrationId],
    ['Integration key', addresses.integrationKey],
    ['Receiver', addresses.receiverUrl],
    ['Signing secret', addresses.secret],
  ]);
  const event = { tenant, type: 'invoice.paid', data: { total: 42 } };
  return [
    '',
    `Hookwell is ready. Ctrl-C stops it; the data stays in ${addresses.dataDir}.`,
    '',
    ...facts.map((line) => `  ${line}`),
    '',
    'Paste this into another terminal, and the verified webhook appears here:',
    '',
    `curl ${url}/graphql -H ${quoted(`Authorization: Bearer ${adminKey}`)} -H 'Content-Type: application/json' ` +
      `-d ${quoted(JSON.stringify({ query: PUBLISH, variables: { e: [event] } }))}`,
    '',
  ];
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}
