import { TextDecoder } from 'node:util';
import { CommandError } from '../failure.js';

const LINE_FEED = 0x0a;

/** Bytes that are no text. All text before their line has been yielded, so the reader knows the line. */
export class EncodingError extends CommandError {}

type Bytes = AsyncIterable<Buffer> | Iterable<Buffer>;

/**
 * Streams the text of UTF-8 or UTF-16 bytes. A legacy code page cannot be told from its bytes, so it is
 * refused: a replacement character would be stored in place of the user's letter.
 */
export async function* decodeText(source: Bytes): AsyncGenerator<string, undefined> {
  let decoder: TextDecoder | undefined;
  for await (const chunk of withLongStart(source)) {
    decoder ??= new TextDecoder(detectEncoding(chunk), { fatal: true });
    let text = '';
    try {
      // Line by line, since a failed call returns nothing of what it had decoded.
      for (const line of linesOf(chunk, decoder.encoding)) text += decode(decoder, line);
    } finally {
      yield text;
    }
  }
  if (decoder) decode(decoder);
}

function* linesOf(chunk: Buffer, encoding: string): Generator<Buffer, undefined> {
  for (let start = 0; start < chunk.length;) {
    const lineFeed = chunk.indexOf(LINE_FEED, start);
    const end = lineFeed === -1 ? chunk.length : lineFeed + (encoding === 'utf-16le' ? 2 : 1);
    yield chunk.subarray(start, end);
    start = end;
  }
}

function decode(decoder: TextDecoder, bytes?: Buffer): string {
  try {
    return decoder.decode(bytes, { stream: bytes !== undefined });
  } catch {
    throw new EncodingError(`This is not valid ${decoder.encoding.toUpperCase()}. Save the file as UTF-8.`);
  }
}

/** The files read here start with ASCII, so UTF-16 shows by a zero byte even without its mark. */
function detectEncoding(start: Buffer): string {
  const hex = start.subarray(0, 4).toString('hex');
  if (/^(fffe0000|0000|..000000)/.test(hex))
    throw new EncodingError('This is UTF-32 or no text. Save the file as UTF-8.');
  if (/^(1f8b|504b0304)/.test(hex)) throw new EncodingError('This file is compressed. Unpack it first.');
  if (/^(fffe|..00)/.test(hex)) return 'utf-16le';
  return /^(feff|00)/.test(hex) ? 'utf-16be' : 'utf-8';
}

/** A pipe can deliver a byte-order mark in pieces. */
async function* withLongStart(source: Bytes): AsyncGenerator<Buffer, undefined> {
  let start: Buffer | null = Buffer.alloc(0);
  for await (const chunk of source) {
    if (start === null) yield chunk;
    else if ((start = Buffer.concat([start, chunk])).length >= 4) {
      yield start;
      start = null;
    }
  }
  if (start?.length) yield start;
}
