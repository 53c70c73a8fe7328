import { readFile } from 'node:fs/promises';
import { describeError } from '../../model/fault.js';
import { CommandError } from '../failure.js';
import { decodeText, EncodingError } from './decode-text.js';

const DEFAULT_FILE = '.env';
// The file may be shared with an application, whose lines and variables are none of Hookwell's business.
const OUR_LINE = /^\s*(?:(?:export|set)\s+|\$env:)?(HOOKWELL_\w*)/i;
const TYPOGRAPHIC_QUOTE = /^[“”„‘’]/;

/** Adds the file's `HOOKWELL_` variables to those of `env`, which win. Only `.env` may be absent. */
export async function loadEnvFile(file: string | undefined, env: NodeJS.ProcessEnv): Promise<void> {
  const path = file ?? DEFAULT_FILE;
  const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    // A Python environment is often a folder of this name.
    if (file === undefined && (error.code === 'ENOENT' || error.code === 'EISDIR')) return null;
    throw new CommandError(`Cannot read ${path}: ${describeError(error)}.`);
  });
  if (bytes === null) return;

  const { parse } = await import('dotenv');
  const text = await textOf(bytes, path);
  const variables = parse(text);
  text.split(/\r\n?|\n/).forEach((line, index) => {
    const name = OUR_LINE.exec(line)?.[1];
    if (name === undefined) return;
    const problem = problemOf(name, line, parse(line)[name], variables[name]);
    if (problem) throw new CommandError(`${path}, line ${index + 1}: ${problem}`);
    env[name] ??= variables[name];
  });
}

/** What dotenv would skip or misread without a word. No message repeats a value: it may be a secret. */
function problemOf(name: string, line: string, ofLine?: string, ofFile?: string): string | undefined {
  if (name !== name.toUpperCase()) return `Write ${name} in capitals.`;
  if (ofLine === undefined || ofFile === undefined) return `Write this line as ${name}=value.`;
  const written = line.replace(/^[^=:]*[=:]\s*/, '').trimEnd();
  if (TYPOGRAPHIC_QUOTE.test(written)) return `${name} has typographic quotes. Use plain ones.`;
  if (/^["'`]/.test(written)) {
    return written.startsWith(ofFile) && ofFile !== ''
      ? `The quote around ${name} is not closed at the end of its value.`
      : undefined;
  }
  if (/^[^#]*[^#\s]#/.test(written)) return `A # would cut ${name} short. Put the value in quotes.`;
  return undefined;
}

async function textOf(bytes: Buffer, path: string): Promise<string> {
  let text = '';
  try {
    for await (const piece of decodeText([bytes])) text += piece;
    return text;
  } catch (error) {
    if (!(error instanceof EncodingError)) throw error;
    throw new CommandError(`${path}, line ${text.split('\n').length}: ${error.message}`);
  }
}
