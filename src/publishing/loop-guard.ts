import type { StoredEvent } from '../model/event.js';
import type { Sql } from '../store/database/sql.js';
import type { DirectoryView } from '../store/directory/directory-view.js';
import { findRewrites, saveRewrites } from '../store/entity-state/rewrites.js';
import { type Notice, raiseNotices } from '../store/notices.js';
import { entityKeyOf } from './entity-key.js';
import type { PublishRules } from './inputs.js';

/**
 * Counts the changes that integrations make to each entity; those of people and of the producer do not count.
 * Returns, for each event that is part of a loop, the integrations that must not hear of it.
 */
export async function findLoops(
  sql: Sql,
  events: readonly StoredEvent[],
  { view, rules, now }: { view: DirectoryView; rules: PublishRules; now: number },
): Promise<Map<StoredEvent, Set<string>>> {
  const rewrites = events
    .filter(
      ({ entity, actor }) => entity?.version != null && view.integrations.has(actor?.integrationId ?? ''),
    )
    .map((event) => ({ event, key: entityKeyOf(event) }));
  const histories = await findRewrites(
    sql,
    rewrites.map(({ key }) => key),
  );
  const loops = new Map<StoredEvent, Set<string>>();
  const notices: Notice[] = [];

  for (const { event, key } of rewrites) {
    const before = histories.get(key) ?? { recent: [], isLooping: false };
    const recent = before.recent
      .filter(([publishedAt]) => publishedAt > now - rules.loopWindowMs)
      // A backlog that is published all at once is no loop.
      .filter(([, , occurredAt]) => Math.abs(event.occurredAt - occurredAt) < rules.loopWindowMs)
      .slice(1 - rules.loopLimit);
    recent.push([now, event.actor!.integrationId!, event.occurredAt]);
    const isLooping = recent.length >= rules.loopLimit;
    histories.set(key, { recent, isLooping });
    if (!isLooping) continue;

    const culprits = new Set(recent.map(([, integrationId]) => integrationId));
    loops.set(event, culprits);
    if (before.isLooping) continue;
    const integrations = [...culprits].map((id) => ({ id, name: view.integrations.get(id)!.name }));
    const entity = { type: event.entity!.type, id: event.entity!.id };
    notices.push({ type: 'hookwell.loop.detected', data: { tenant: event.tenant, entity, integrations } });
  }

  await saveRewrites(sql, histories, now);
  await raiseNotices(sql, notices, now);
  return loops;
}
