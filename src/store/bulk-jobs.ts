import type { BulkJob } from '../model/bulk-job.js';
import type { Sql } from './database/sql.js';
import { BulkJobRow } from './entities/bulk-job.entity.js';

export function insertBulkJobs(sql: Sql, jobs: readonly BulkJob[]): Promise<void> {
  return sql.insert(
    'bulk_jobs',
    'id, subscriptionId, task, remainingStates, afterId',
    jobs.map((job) => [
      job.id,
      job.subscriptionId,
      JSON.stringify(job.task),
      JSON.stringify(job.remainingStates),
      job.afterId,
    ]),
  );
}

export function oldestBulkJobs(sql: Sql, limit: number): Promise<BulkJob[]> {
  return sql.manager.find(BulkJobRow, { order: { id: 'ASC' }, take: limit });
}

export async function saveBulkJobProgress(
  sql: Sql,
  { id, remainingStates, afterId }: BulkJob,
): Promise<void> {
  if (remainingStates.length === 0) await sql.manager.delete(BulkJobRow, { id });
  else await sql.manager.update(BulkJobRow, { id }, { remainingStates, afterId });
}
