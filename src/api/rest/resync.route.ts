import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import type { Caller } from '../../model/access.js';
import { MINUTE, SECOND } from '../../model/clock.js';
import { Fault } from '../../model/fault.js';
import { resync, type ResyncPage } from '../../recovery/resync.js';
import { pageSize } from './check-input.js';
import { faultLine, linesOf, RESYNC_LINE } from './resync-lines.js';
import { defineRoute, type Exchange, INTEGRATIONS } from './route.js';

const MEDIA_TYPE = 'application/jsonl';
/** A client that has stopped reading would hold its page in memory for good. */
const MAX_STALL = 2 * MINUTE;

const QUERY = z.strictObject({
  tenant: z.string().describe("The tenant's code."),
  entityTypes: z
    .array(z.string())
    .optional()
    .describe('Patterns that narrow the granted types. Keep them the same when you resume.'),
  after: z.string().optional().describe('The last `cursor` that was applied, from here or from GraphQL.'),
  pageSize: pageSize(500).describe('At most so many entities lie between two cursors.'),
});

type ResyncExchange = Exchange<z.output<typeof QUERY>>;

export const streamResync = defineRoute({
  method: 'GET',
  path: '/resync',
  callers: INTEGRATIONS,
  operationId: 'resync',
  summary: "Stream a tenant's entities, or what has changed since a cursor",
  query: QUERY,
  answers: {
    200: {
      description:
        'JSON Lines; the schema is that of one line. Complete only if it ends in `hasMore: false`.',
      schema: RESYNC_LINE,
      mediaType: MEDIA_TYPE,
    },
    410: { description: 'The cursor has expired. Start again without it.' },
  },
  handle: async (exchange) => {
    const { response } = exchange;
    // Read before the head is sent, so that a wrong request gets its status.
    const page = await readPage(exchange, exchange.caller, exchange.query.after);
    response.setTimeout(MAX_STALL).writeHead(200, {
      'content-type': `${MEDIA_TYPE}; charset=utf-8`,
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
    });
    if (response.req.method === 'HEAD') return void response.end();
    await pipeline(pagesFrom(page, exchange), response).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
    });
  },
});

/** A page is read only when the client has taken the one before, and no database connection waits for that. */
async function* pagesFrom(page: ResyncPage, exchange: ResyncExchange): AsyncGenerator<string> {
  try {
    yield linesOf(page);
    while (page.hasMore) {
      const caller = await readmitInTurn(exchange);
      if (caller === null) return;
      page = await readPage(exchange, caller, page.cursor);
      yield linesOf(page);
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    yield faultLine(error);
  }
}

function readPage({ services, query }: ResyncExchange, caller: Caller, after?: string): Promise<ResyncPage> {
  const { tenant, entityTypes, pageSize: first } = query;
  return services.largeReads.run(1, () => resync(services, caller, { tenant, entityTypes, first, after }));
}

/** Each page counts as a request. Over the key's rate the stream slows down. Null once the client has left. */
async function readmitInTurn({ readmit, response }: ResyncExchange): Promise<Caller | null> {
  while (!response.destroyed) {
    try {
      return await readmit();
    } catch (error) {
      if (!(error instanceof Fault && error.code === 'RATE_LIMITED')) throw error;
    }
    await sleep(SECOND);
  }
  return null;
}
