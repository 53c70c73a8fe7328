import { addAbortSignal } from 'node:stream';
import { chunks } from '../../model/chunks.js';
import { connect } from '../client/connect.js';
import type { ClientOptions } from '../client/options.js';
import { CommandError } from '../failure.js';
import { LineError } from '../input/object-splitter.js';
import { type InputObject, readObjects } from '../input/read-objects.js';
import { print, printJson } from '../terminal/print.js';
import { untilSignal } from '../until-signal.js';
import { ENTITIES, EVENTS } from './kinds.js';
import { openSource, type Source } from './open-source.js';
import { startProgressBar } from './progress-bar.js';
import { describeReport, reportOf } from './report.js';
import { Upload } from './upload.js';

export interface PublishOptions extends ClientOptions {
  tenant?: string;
  import?: boolean;
  overwrite?: boolean;
  skip: number;
  batchSize: number;
}

const MAX_BATCH_LENGTH = 2 ** 20;

export async function runPublish(file: string, options: PublishOptions): Promise<void> {
  const kind = options.import ? ENTITIES : EVENTS;
  const client = await connect(options);
  const source = await openSource(file);
  const upload = new Upload((values) =>
    kind.store(
      client,
      values.map((value) => ({ tenant: options.tenant, ...value })),
      options,
    ),
  );

  const error = await sendAll(source, upload, options);
  const report = reportOf(upload, options.skip, error);
  if (options.json) printJson(report);
  else print(...describeReport(report, kind));
  if (error instanceof LineError)
    throw new CommandError(`${source.name}, line ${error.line}: ${error.message}`);
  if (error) throw error;
}

/** Resolves to what stopped it early. Ctrl-C waits for the batch under way, so the report stays exact. */
async function sendAll(source: Source, upload: Upload, options: PublishOptions): Promise<Error | null> {
  const interruption = new AbortController();
  const { signal } = interruption;
  void untilSignal().then(() => interruption.abort());
  const bar = startProgressBar(source);
  try {
    for await (const batch of batchesOf(addAbortSignal(signal, source.stream), options)) {
      signal.throwIfAborted();
      await upload.send(batch);
      bar.update(upload.stored);
    }
    return null;
  } catch (error) {
    return (error as Error).name === 'AbortError' ? new CommandError('Interrupted.') : (error as Error);
  } finally {
    bar.stop();
  }
}

async function* batchesOf(
  bytes: AsyncIterable<Buffer>,
  { skip, batchSize }: PublishOptions,
): AsyncGenerator<InputObject[], undefined> {
  const limits = { count: batchSize, bytes: MAX_BATCH_LENGTH, bytesOf: ({ length }: InputObject) => length };
  let seen = 0;
  for await (const objects of readObjects(bytes)) {
    yield* chunks(objects.slice(Math.max(0, skip - seen)), limits);
    seen += objects.length;
  }
  if (seen < skip) throw new CommandError(`--skip is ${skip}, and the input has only ${seen}.`);
}
