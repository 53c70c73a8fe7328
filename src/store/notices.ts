/**
 * Operational events on their way to being published. A notice is stored in the transaction of its cause.
 * One with a topic stands for a condition: it stays after it is published, and silences repeats until cleared.
 */
import { newId } from '../model/ids.js';
import type { OperationalEvent } from '../model/operational-event.js';
import type { Sql } from './database/sql.js';
import type { NoticeRow } from './entities/notice.entity.js';

export type Notice = OperationalEvent & { topic?: string };

export function raiseNotices(sql: Sql, notices: readonly Notice[], now: number): Promise<void> {
  const rows = notices.map(({ topic, type, data }) => {
    const id = newId(now);
    return [topic ?? id, id, type, JSON.stringify(data), 0];
  });
  return sql.insert('notices', 'topic, id, type, dataJson, published', rows.sort(), {
    key: ['topic'],
    set: () => 'published = published',
  });
}

/** One that is not yet published only loses its topic: a condition that has passed quickly is still told. */
export async function clearNotices(sql: Sql, topics: readonly string[]): Promise<void> {
  if (topics.length === 0) return;
  await sql.run('UPDATE notices SET topic = id WHERE topic IN (?) AND +published = 0', [topics]);
  await sql.run('DELETE FROM notices WHERE topic IN (?) AND +published = 1', [topics]);
}

export async function topicsStartingWith(sql: Sql, prefix: string): Promise<string[]> {
  const [condition, parameter] = sql.dialect.startsWith('topic', prefix);
  const rows = await sql.rows<NoticeRow>(`SELECT topic FROM notices WHERE ${condition}`, [parameter]);
  return rows.map(({ topic }) => topic);
}

export function unpublishedNotices(sql: Sql, limit: number): Promise<NoticeRow[]> {
  return sql.rows('SELECT * FROM notices WHERE published = 0 ORDER BY id LIMIT ?', [limit]);
}

export async function markNoticesPublished(sql: Sql, ids: readonly string[]): Promise<void> {
  await sql.run('UPDATE notices SET published = 1 WHERE published = 0 AND id IN (?)', [ids]);
  await sql.run('DELETE FROM notices WHERE published = 1 AND id IN (?) AND topic = id', [ids]);
}
