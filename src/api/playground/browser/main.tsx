import { createTransport, type Transport } from '@graphiql/toolkit';
import { GraphiQL } from 'graphiql';
import 'graphiql/style.css';
import { createRoot } from 'react-dom/client';
import examples from '../examples.graphql';
import { storageWithoutHeaders } from './storage-without-headers.js';

const KEY_PLACEHOLDER = 'Bearer <key>';
const headers = JSON.stringify({ Authorization: KEY_PLACEHOLDER }, null, 2);
const variables = JSON.stringify(
  { integrationId: '<id from CreateIntegration>', url: 'http://127.0.0.1:4001/webhooks' },
  null,
  2,
);

const http = createTransport({
  url: location.pathname,
  method: 'POST',
  supportedMethods: ['POST'],
  enableIncrementalDelivery: false,
});

/** Leaves the placeholder out: the schema can be read without a key, but not with a wrong one. */
const transport: Transport = {
  ...http,
  send(request) {
    const filledIn = Object.entries(request.headers ?? {}).filter(([, value]) => value !== KEY_PLACEHOLDER);
    return http.send({ ...request, headers: Object.fromEntries(filledIn) });
  },
};

Object.assign(globalThis, {
  MonacoEnvironment: {
    getWorker(_id: string, language: string): Worker {
      const name = language === 'json' || language === 'graphql' ? language : 'editor';
      return new Worker(new URL(`${name}.worker.js`, import.meta.url), { type: 'module' });
    },
  },
});

createRoot(document.getElementById('playground')!).render(
  <GraphiQL
    transport={transport}
    storage={storageWithoutHeaders}
    brand="Hookwell"
    defaultTabs={[{ query: examples, variables, headers }]}
    defaultHeaders={headers}
    defaultEditorToolsVisibility="headers"
  />,
);
