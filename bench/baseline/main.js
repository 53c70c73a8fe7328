// What a team would write instead of running a gateway: main.js <port> <Redis port> <receiver URL>...
// It is this project's own code. It takes the same requests as Hookwell and reads only their events, and it
// does no more than send: no validation, no entity state, and no record of what was delivered.
import { randomUUID } from 'node:crypto';
import { createServer } from 'node:http';
import { Queue, Worker } from 'bullmq';
import { Redis } from 'ioredis';
import { Pool } from 'undici';
import { CONCURRENCY, postSigned } from './signed-post.js';

const JOB_OPTIONS = { attempts: 10, backoff: { type: 'exponential', delay: 5000 }, removeOnComplete: true };

const [port, redisPort, ...urls] = process.argv.slice(2);
const paths = urls.map((url) => new URL(url).pathname);
const pool = new Pool(new URL(urls[0]).origin, { connections: CONCURRENCY });
const connect = () => new Redis({ host: '127.0.0.1', port: Number(redisPort), maxRetriesPerRequest: null });

const queue = new Queue('webhooks', { connection: connect(), defaultJobOptions: JOB_OPTIONS });
const worker = new Worker('webhooks', ({ data }) => postSigned(pool, data), {
  connection: connect(),
  concurrency: CONCURRENCY,
});
await Promise.all([queue.waitUntilReady(), worker.waitUntilReady()]);

/** One job a delivery, so that each is retried by itself. Resolves once Redis has them on disk. */
async function publish(events) {
  const timestamp = new Date().toISOString();
  const published = [];
  const jobs = [];
  for (const { type, tenant, entity, data } of events) {
    const id = randomUUID();
    const body = JSON.stringify({ type, timestamp, tenant, entity, data });
    published.push({ id });
    for (const path of paths) jobs.push({ name: 'deliver', data: { path, id, body } });
  }
  await (jobs.length === 1 ? queue.add(jobs[0].name, jobs[0].data) : queue.addBulk(jobs));
  return published;
}

createServer((request, response) => {
  if (request.url === '/readyz') return response.end();
  const chunks = [];
  request.on('data', (chunk) => chunks.push(chunk));
  request.on('end', async () => {
    response.setHeader('content-type', 'application/json');
    try {
      const events = await publish(JSON.parse(Buffer.concat(chunks)).variables.events);
      response.end(JSON.stringify({ data: { publish: { events, userErrors: [] } } }));
    } catch (error) {
      response.statusCode = 500;
      response.end(JSON.stringify({ errors: [{ message: error.message }] }));
    }
  });
}).listen(Number(port), '127.0.0.1');

// Its data is thrown away, but a CPU profile is written only on an orderly exit.
process.on('SIGTERM', () => process.exit());
