import { LineError } from '../input/object-splitter.js';
import { counted } from '../terminal/counted.js';
import type { Kind } from './kinds.js';
import type { Upload } from './upload.js';

/** What `--json` prints. */
export interface Report {
  skipped: number;
  stored: number;
  duplicates: number;
  lastStoredLine: number | null;
  unconfirmed: { count: number; firstLine: number; lastLine: number } | null;
  error: { line: number | null; message: string } | null;
}

export function reportOf(upload: Upload, skipped: number, error: Error | null): Report {
  const { stored, duplicates, lastLine, unconfirmed } = upload;
  const [first] = unconfirmed;
  return {
    skipped,
    stored,
    duplicates,
    lastStoredLine: lastLine,
    unconfirmed: first
      ? { count: unconfirmed.length, firstLine: first.line, lastLine: unconfirmed.at(-1)!.line }
      : null,
    error: error && { line: error instanceof LineError ? error.line : null, message: error.message },
  };
}

export function describeReport(report: Report, { nouns, duplicatesAre }: Kind): string[] {
  const { skipped, stored, duplicates, lastStoredLine, unconfirmed, error } = report;
  const extent = error && stored > 0 ? `, up to and including the one on line ${lastStoredLine}` : '';
  const lines = [`Stored ${counted(stored, ...nouns)}${extent}.`];
  if (duplicates > 0) lines.push(`Of these, ${counted(duplicates, 'was', 'were')} ${duplicatesAre}.`);
  if (unconfirmed) {
    const { count, firstLine, lastLine } = unconfirmed;
    lines.push(
      `Unconfirmed: ${counted(count, ...nouns)} on lines ${firstLine} to ${lastLine}. ` +
        'The gateway stored all of them or none.',
      `Nothing later was stored. Run it again with --skip ${skipped + stored + count} if they are there, ` +
        `and with --skip ${skipped + stored} if they are not or may safely be repeated.`,
    );
  } else if (error && skipped + stored > 0) {
    lines.push(`Nothing later was stored. To continue, run it again with --skip ${skipped + stored}.`);
  }
  return lines;
}
