import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { now } from '../clock.js';
import { startNode } from '../harness/child-process.js';
import { HOOKWELL } from '../harness/gateway.js';
import { TENANT } from '../load/events.js';
import { seconds, under, whole } from '../report/measures.js';

const NEWLINE = 0x0a;

/** From starting `hookwell mirror` until its file holds every entity. */
export async function mirror(run, { gateway, integration, stream }) {
  const name = `first copy of ${whole(stream.published)} entities`;
  for (let round = 0; round < run.options.runs; round++) {
    const out = join(run.directory, `mirror-${round}.jsonl`);
    const args = [HOOKWELL, 'mirror', '--url', gateway.origin, '--key', integration.key, '--tenant', TENANT];
    const file = new WatchedFile(out);
    await run.measure('mirror', async (startedAt) => {
      const command = startNode(run, { name: 'The mirror', args: [...args, '--out', out] });
      await run.waitFor('Lines in the mirror', stream.published, () => file.countLines());
      const measure = { scenario: 'mirror', name, format: seconds, target: under(10) };
      run.report.record(measure, run.side, (file.changedAt - startedAt) / 1000);
      // Once it has ended, its CPU time counts as the load's.
      await command.stop();
    });
    const lines = readFileSync(out, 'utf8').trimEnd().split('\n');
    stream.checkEntityIds(
      lines.map((line) => JSON.parse(line).id),
      'The mirror',
    );
    rmSync(out);
  }
}

/** Reads the file only when its size has changed, because reading it competes with writing it. */
class WatchedFile {
  changedAt;
  #size = 0;
  #lines = 0;

  constructor(path) {
    this.path = path;
  }

  countLines() {
    const size = statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
    if (size === this.#size) return this.#lines;
    const bytes = readFileSync(this.path);
    this.changedAt = now();
    this.#size = bytes.length;
    this.#lines = 0;
    for (let at = -1; (at = bytes.indexOf(NEWLINE, at + 1)) >= 0;) this.#lines++;
    return this.#lines;
  }
}
