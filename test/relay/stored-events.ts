import { expect } from '@jest/globals';
import { times } from '../support/scene.js';
import { eventually } from '../support/wait.js';

/** What the gateway has made of a scene's events, in the order in which it committed them. */
export async function storedEvents(scene): Promise<any[]> {
  const events = [];
  for (let after = null, more = true; more;) {
    const page = await scene.client.call(
      'deliveries',
      { first: 500, after },
      'nodes { event { id dataJson occurredAt entity { id version } } } pageInfo { hasNextPage endCursor }',
    );
    events.push(...page.nodes.map(({ event }) => event));
    ({ hasNextPage: more, endCursor: after } = page.pageInfo);
  }
  return events.sort((a, b) => Number(a.entity.version) - Number(b.entity.version));
}

/** Waits until the events are exactly these, by their entities' ids. */
export function expectStored(scene, ids: (string | number)[]): Promise<any[]> {
  return eventually(async () => {
    const events = await storedEvents(scene);
    expect(events.map(({ entity }) => entity.id)).toEqual(ids.map(String));
    return events;
  });
}

export const upTo = (count: number) => times(count, (index) => index);
