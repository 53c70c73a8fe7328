import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { useGateway } from '../support/gateway.js';
import { invoiceEvent, setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';

const METRICS_KEY = 'a key for nothing but the metrics';
const gateway = useGateway('servers', {
  env: { HOOKWELL_METRICS_KEY: METRICS_KEY, HOOKWELL_FAILED_CAPACITY: '4' },
});
const scrape = (key?: string) =>
  fetch(`${gateway.url}/metrics`, { headers: key ? { authorization: `Bearer ${key}` } : {} });

test('metrics need the metrics key or an admin key', async () => {
  const { apiKey } = await setScene(gateway);
  const statuses = await Promise.all(
    [undefined, apiKey, METRICS_KEY, gateway.admin.key!].map(async (key) => (await scrape(key)).status),
  );
  expect(statuses).toEqual([401, 403, 200, 200]);
  await expect(gateway.as(METRICS_KEY).call('tenants', {}, 'nodes { code }')).rejects.toMatchObject({
    code: 'UNAUTHENTICATED',
  });
});

test('metrics tell rates, outcomes, rungs and the failed store, and name nobody', async () => {
  const scene = await setScene(gateway);
  const healthy = await scene.subscribe();
  await scene.subscribe({ retryDelaysSeconds: [] }, 500);
  await scene.subscribe({ retryDelaysSeconds: [3600] }, 500);
  await scene.publish(...times(2, (index) => invoiceEvent(index)));

  const text = await eventually(async () => {
    const text = await (await scrape(METRICS_KEY)).text();
    expect(text.split('\n')).toEqual(
      expect.arrayContaining([
        'hookwell_events_published_total 2',
        'hookwell_attempts_total{outcome="succeeded"} 2',
        'hookwell_attempts_total{outcome="retrying"} 2',
        'hookwell_attempts_total{outcome="failed"} 2',
        'hookwell_delivery_latency_seconds_count 6',
        'hookwell_backlog_age_seconds{kind="fresh"} 0',
        'hookwell_queue_messages{queue="hookwell.retry.1h"} 2',
        'hookwell_failed_store_fill_ratio 0.5',
        'hookwell_dependency_up{dependency="broker"} 1',
      ]),
    );
    return text;
  });
  for (const name of [scene.tenant, scene.integrationId, healthy.id]) expect(text).not.toContain(name);
});

test('the alert rules use only metrics that exist', async () => {
  const text = await (await scrape(METRICS_KEY)).text();
  const { groups } = parse(readFileSync(new URL('../../docker/alerts.yaml', import.meta.url), 'utf8'));
  const used = groups.flatMap(({ rules }: any) =>
    rules.flatMap(({ expr }: any) => expr.match(/hookwell_\w+/g) ?? []),
  );
  expect(used.length).toBeGreaterThan(5);
  for (const name of used) expect(text).toContain(`# TYPE ${name} `);
});
