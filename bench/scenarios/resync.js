import { now, timed } from '../clock.js';
import { TENANT } from '../load/events.js';
import { atLeast, FLAT, milliseconds, perSecond, times, whole } from '../report/measures.js';
import { median } from '../statistics.js';

const PAGE_SIZE = 1000;
const PAGE_SAMPLES = 11;

const QUERY = `query ($after: String) {
  resync(tenant: "${TENANT}", first: ${PAGE_SIZE}, after: $after) {
    entities { type id version deleted dataJson } cursor hasMore
  }
}`;

/** One client reads every entity, a page at a time. */
export async function resync(run, { gateway, integration: { key }, stream }) {
  const record = (name, format, target, value) =>
    run.report.record({ scenario: 'resync', name, format, target }, run.side, value);
  const readPage = (after) => gateway.query(QUERY, { key, variables: { after } });
  const ids = [];
  let beforeLastFullPage;

  const { result: elapsed } = await run.measure('resync', async (start) => {
    // The bound on `ids` ends a pass that goes round in circles.
    for (let page = { hasMore: true }; page.hasMore && ids.length <= stream.published;) {
      const after = page.cursor;
      page = await readPage(after);
      if (page.hasMore && page.cursor === after) throw new Error('The resync cursor does not advance.');
      if (page.entities.length === PAGE_SIZE) beforeLastFullPage = after;
      for (const { id } of page.entities) ids.push(id);
    }
    return now() - start;
  });
  stream.checkEntityIds(ids, 'The resync');
  record(`${whole(ids.length)} entities`, perSecond, atLeast(25_000), (ids.length * 1000) / elapsed);

  // Read again in turns: during the pass, the first page also paid for warming the code up.
  const [firsts, lasts] = [[], []];
  while (firsts.length < PAGE_SAMPLES) {
    firsts.push(await timed(() => readPage()));
    lasts.push(await timed(() => readPage(beforeLastFullPage)));
  }
  const [first, last] = [median(firsts), median(lasts)];
  record(
    `a page: ${milliseconds(first)} the first, ${milliseconds(last)} the last`,
    times,
    FLAT,
    last / first,
  );
}
