import { stringifyExact } from '../../model/exact-json.js';

// Controls move the cursor or forge a line; the others reorder what stands beside them.
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Text on one line that a terminal shows and does not obey. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Results go to standard output. */
export function print(...lines: string[]): void {
  process.stdout.write(asText(lines));
}

export function printJson(value: unknown): void {
  print(jsonLine(value));
}

/** RawJson can hold tabs and line breaks, but only between its tokens. */
export function jsonLine(value: unknown): string {
  return stringifyExact(value).replace(/[\t\r\n]+/g, ' ');
}

/** Everything else goes to standard error, so that results can be piped. */
export function printNote(...lines: string[]): void {
  process.stderr.write(asText(lines));
}

function asText(lines: string[]): string {
  return lines.map((line) => `${printable(line)}\n`).join('');
}
