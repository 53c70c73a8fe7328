import { describeError } from '../../model/fault.js';
import { ReceiverError, SyncClient, type SyncReport } from '../../receiver/index.js';
import { isRefusal } from '../../receiver/sync/graphql-caller.js';
import { connectionOf, explainUnknownKey } from '../client/connection.js';
import type { ClientOptions } from '../client/options.js';
import { CommandError } from '../failure.js';
import { counted } from '../terminal/counted.js';
import { print, printJson, printNote } from '../terminal/print.js';
import { MirrorFile } from './mirror-file.js';

export interface MirrorOptions extends ClientOptions {
  tenant: string;
  out: string;
  entityTypes?: string[];
  once?: boolean;
  acknowledge: boolean;
}

const POLL_SECONDS = 1;

export async function runMirror(options: MirrorOptions): Promise<void> {
  const { tenant, entityTypes, acknowledge, out } = options;
  const connection = connectionOf(options);
  const file = await MirrorFile.open(out, `${connection.url} ${tenant}`, printNote);
  let isFirstReport = true;
  let lastFailure: string | null = null;

  try {
    const client = new SyncClient({
      url: connection.url,
      key: connection.key,
      tenant,
      entityTypes,
      acknowledge,
      pollSeconds: POLL_SECONDS,
      upsert: (entity) => file.lines.upsert(entity),
      remove: (entity) => file.lines.remove(entity),
      list: () => file.lines.list(),
      // Kept in memory until the copy has caught up, so that a reader never sees half a first copy.
      cursor: { load: () => file.cursor, save: (cursor) => (file.cursor = cursor) },
      onSynced: async (report) => {
        const wasWritten = await file.flush();
        if (wasWritten || isFirstReport || lastFailure !== null) printReport(file, report, options);
        [isFirstReport, lastFailure] = [false, null];
      },
      onError: (error) => {
        const failure = error instanceof Error ? error.message : describeError(error);
        if (failure !== lastFailure) printNote(`hookwell: ${failure} Trying again.`);
        lastFailure = failure;
      },
    });
    if (options.once) return void (await client.pull());
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void client.stop());
    await client.run();
  } catch (error) {
    if (!(error instanceof ReceiverError)) throw error;
    const isKeyUnknown = isRefusal(error, 'UNAUTHENTICATED');
    throw new CommandError(isKeyUnknown ? explainUnknownKey(error.message, connection) : error.message);
  }
}

function printReport({ lines }: MirrorFile, { pulled, repaired }: SyncReport, options: MirrorOptions): void {
  if (options.json) return printJson({ entities: lines.count, pulled, repaired });
  const work = `${counted(pulled, 'change')} pulled${repaired ? `, ${repaired} repaired` : ''}`;
  print(`${options.out} holds ${counted(lines.count, 'entity', 'entities')} (${work}).`);
}
