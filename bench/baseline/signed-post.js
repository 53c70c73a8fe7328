import { createHmac, createSecretKey, randomBytes } from 'node:crypto';

export const CONCURRENCY = 128;

const TIMEOUT_MS = 15_000;
const key = createSecretKey(randomBytes(32));

/** One Standard Webhooks call through an undici pool. Throws unless the answer is a 2xx. */
export async function postSigned(pool, { path, id, body }) {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signature = createHmac('sha256', key).update(`${id}.${timestamp}.`).update(body).digest('base64');
  const answer = await pool.request({
    method: 'POST',
    path,
    headers: {
      'content-type': 'application/json',
      'webhook-id': id,
      'webhook-timestamp': timestamp,
      'webhook-signature': `v1,${signature}`,
    },
    body,
    headersTimeout: TIMEOUT_MS,
    bodyTimeout: TIMEOUT_MS,
  });
  await answer.body.dump();
  if (answer.statusCode >= 300) throw new Error(`The receiver answered ${answer.statusCode}.`);
}
