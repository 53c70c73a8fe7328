import type { IncomingMessage } from 'node:http';
import type { Caller } from '../../model/access.js';
import { parseExact } from '../../model/exact-json.js';
import { Fault } from '../../model/fault.js';
import { Semaphore } from '../../model/semaphore.js';
import { HttpFault } from './responses.js';

const KIB = 1024;
const MIB = 1024 * KIB;
const MAX_BYTES = { ADMIN: 10 * MIB, PUBLISHER: 10 * MIB, INTEGRATION: MIB, NOBODY: 64 * KIB };
const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Parsed JSON can take twenty times the room of its text, so only so much of it is worked on at once. */
const parsedBodies = new Semaphore(12 * MIB);

/** Calls `use` with the request's JSON, or with undefined if its body is empty. No number is rounded. */
export async function withJsonBody<Result>(
  request: IncomingMessage,
  caller: Caller | null,
  use: (body: unknown) => Promise<Result>,
): Promise<Result> {
  const bytes = await readBody(request, MAX_BYTES[caller?.kind ?? 'NOBODY']);
  const work = (): Promise<Result> => use(bytes.length === 0 ? undefined : parseJson(bytes, request));
  return bytes.length <= 16 * KIB ? work() : parsedBodies.run(bytes.length, work);
}

function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let parts: Buffer[] | null = [];
    let length = 0;
    const refuse = (): void => {
      parts = null;
      const limit = maxBytes >= MIB ? `${maxBytes / MIB} MiB` : `${maxBytes / KIB} KiB`;
      reject(
        new HttpFault(
          'BAD_USER_INPUT',
          `The request is larger than ${limit}, the limit for this key. Split it.`,
          413,
        ),
      );
    };
    if (Number(request.headers['content-length']) > maxBytes) refuse();
    // What follows a refusal is read and dropped: a client that is still sending would not see the answer.
    request.on('data', (part: Buffer) =>
      (length += part.length) > maxBytes && parts ? refuse() : parts?.push(part),
    );
    request.on('end', () => resolve(Buffer.concat(parts ?? [])));
    const onCut = (): void => reject(new Fault('BAD_USER_INPUT', 'The request was cut off.'));
    if (request.destroyed) onCut();
    request.on('error', onCut);
  });
}

function parseJson(bytes: Buffer, { headers }: IncomingMessage): unknown {
  // Other types can be sent by a page of any origin, with the visitor's client certificate.
  if (!/^application\/json\s*(;|$)/i.test(headers['content-type'] ?? '')) {
    throw new HttpFault(
      'BAD_USER_INPUT',
      'Send the body with the header "Content-Type: application/json".',
      415,
    );
  }
  if ((headers['content-encoding'] ?? 'identity') !== 'identity')
    throw new HttpFault('BAD_USER_INPUT', 'Send the body uncompressed.', 415);
  try {
    return parseExact(UTF8.decode(bytes));
  } catch (error) {
    // The parser's own message would quote the body, which may hold a secret.
    const place = /at position \d+/.exec(String(error))?.[0];
    const cause =
      error instanceof SyntaxError
        ? `is not JSON${place ? ` (${place})` : ''}`
        : error instanceof RangeError
          ? 'nests too deeply'
          : 'is not UTF-8';
    throw new Fault('BAD_USER_INPUT', `The request's body ${cause}.`);
  }
}
