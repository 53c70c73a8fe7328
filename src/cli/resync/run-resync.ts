import { RawJson } from '../../model/exact-json.js';
import { connect } from '../client/connect.js';
import { GatewayError, type GraphqlClient } from '../client/graphql-client.js';
import type { ClientOptions } from '../client/options.js';
import { acknowledgeResync, type Entity, resyncPages } from '../client/resync-pages.js';
import { CommandError } from '../failure.js';
import { counted } from '../terminal/counted.js';
import { jsonLine, print, printNote } from '../terminal/print.js';
import { ResumableFile, startAfresh } from './resumable-file.js';

export interface ResyncOptions extends ClientOptions {
  tenant: string;
  entityTypes?: string[];
  out?: string;
  after?: string;
  acknowledge?: boolean;
  integration?: string;
}

export async function runResync(options: ResyncOptions): Promise<void> {
  const { tenant, entityTypes, out } = options;
  const client = await connect(options);
  if (options.acknowledge && options.integration === undefined) await refuseAdminKey(client);
  const file = out === undefined ? null : await ResumableFile.open(out, tenant);
  let cursor = file?.cursor ?? options.after;
  let written = 0;
  try {
    for await (const page of resyncPages(client, { tenant, entityTypes, after: cursor })) {
      const lines = page.entities.map(lineOf);
      if (file) await file.append(lines, page.cursor);
      else print(...lines);
      cursor = page.cursor;
      written += lines.length;
    }
  } catch (error) {
    if (error instanceof GatewayError && error.code === 'CURSOR_EXPIRED') {
      throw new CommandError(
        `${error.message} ${out ? startAfresh(out) : 'Leave out --after to start afresh.'}`,
      );
    }
    if (written > 0) printNote(...summary(written, cursor!, options));
    throw error;
  } finally {
    await file?.close();
  }

  // Without a file, standard output holds the entities and nothing else.
  (file ? print : printNote)(...summary(written, cursor!, options));
  if (options.acknowledge) {
    await acknowledgeResync(client, { tenant, cursor: cursor!, integrationId: options.integration });
  }
}

/** The gateway would refuse the acknowledgement too, but only after the whole pass. */
async function refuseAdminKey(client: GraphqlClient): Promise<void> {
  const { viewer } = await client.request<{ viewer: { kind: string } }>('{ viewer { kind } }', {});
  if (viewer.kind === 'ADMIN')
    throw new CommandError('With an admin key, --acknowledge needs --integration.');
}

function lineOf({ dataJson, ...entity }: Entity): string {
  return jsonLine({ ...entity, data: dataJson === null ? null : new RawJson(dataJson) });
}

function summary(written: number, cursor: string, { out, json }: ResyncOptions): string[] {
  if (json) return [jsonLine({ written, cursor })];
  const next = out ? 'Run it again' : `Run it again with --after ${cursor}`;
  return [
    `Wrote ${counted(written, 'entity', 'entities')}${out ? ` to ${out}` : ''}.`,
    `${next} to continue from there.`,
  ];
}
