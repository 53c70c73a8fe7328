import { startReceiver } from '../outbound/receiver.js';

/** Stands between a client and its gateway. `before` may delay a request, or return a status to fail it with. */
export async function startProxy(source, before = async (_operation) => undefined) {
  const exchanges = [];
  const { port } = await startReceiver(async (response, { text, headers, json }) => {
    const operation = /^\w+ (\w+)/.exec(json().query)[1];
    const status = await before(operation);
    if (status) return response.writeHead(status).end('<html>Failure</html>');
    const answer = await fetch(`${source.url}/graphql`, {
      method: 'POST',
      headers: { authorization: headers.authorization, 'content-type': 'application/json' },
      body: text,
    }).catch(() => new Response('{}', { status: 502 }));
    const body = await answer.text();
    exchanges.push({ operation, data: JSON.parse(body).data });
    response.writeHead(answer.status).end(body);
  });
  return { ...source, url: `http://127.0.0.1:${port}`, exchanges };
}
