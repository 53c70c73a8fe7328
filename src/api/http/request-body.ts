import type { IncomingMessage } from 'node:http';
import type { Caller } from '../../model/access.js';
import { hasMoreValuesThan, parseExact } from '../../model/exact-json.js';
import { Fault } from '../../model/fault.js';
import { HttpFault } from './responses.js';
import { KIB, MIB, type Room, roomOf } from './room.js';

/** Twice what the densest event of 1 MiB has. */
const MAX_VALUES = 1_000_000;
const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Calls `use` with the request's JSON, or with undefined if its body is empty. No number is rounded. */
export async function withJsonBody<Result>(
  request: IncomingMessage,
  caller: Caller | null,
  use: (body: unknown) => Promise<Result>,
): Promise<Result> {
  const room = roomOf(caller);
  const share = { weight: 0 };
  try {
    const bytes = await readBody(request, room, share);
    return await room.inTurn(share.weight, () =>
      use(bytes.length === 0 ? undefined : parseJson(bytes, request)),
    );
  } finally {
    room.giveBack(share.weight);
  }
}

/** Takes space as the bytes arrive, so that announcing a body and never sending it takes none. */
function readBody(request: IncomingMessage, room: Room, share: { weight: number }): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let parts: Buffer[] | null = [];
    let length = 0;
    const refuse = (fault: Fault): void => {
      parts = null;
      reject(fault);
    };
    const makeSpace = (): void => {
      const weight = room.weightOf(length);
      const refusal = length > room.requestBytes ? tooLarge(room) : room.take(weight - share.weight);
      if (refusal) refuse(refusal);
      else share.weight = weight;
    };
    const onCut = (): void => refuse(new Fault('BAD_USER_INPUT', 'The request was cut off.'));

    if (request.destroyed) onCut();
    else if (Number(request.headers['content-length']) > room.requestBytes) refuse(tooLarge(room));
    else makeSpace();
    // What follows a refusal is read and dropped: a client that is still sending would not see the answer.
    request.on('data', (part: Buffer) => {
      if (parts === null) return;
      parts.push(part);
      length += part.length;
      makeSpace();
    });
    request.on('end', () => resolve(Buffer.concat(parts?.splice(0) ?? [])));
    request.on('error', onCut);
  });
}

function tooLarge({ requestBytes }: Room): Fault {
  const limit = requestBytes >= MIB ? `${requestBytes / MIB} MiB` : `${requestBytes / KIB} KiB`;
  const message = `The request is larger than ${limit}, the limit for this key. Split it.`;
  return new HttpFault('BAD_USER_INPUT', message, 413);
}

function parseJson(bytes: Buffer, { headers }: IncomingMessage): unknown {
  // Other types can be sent by a page of any origin, with the visitor's client certificate.
  if (!/^application\/json\s*(;|$)/i.test(headers['content-type'] ?? '')) {
    const message = 'Send the body with the header "Content-Type: application/json".';
    throw new HttpFault('BAD_USER_INPUT', message, 415);
  }
  if ((headers['content-encoding'] ?? 'identity') !== 'identity')
    throw new HttpFault('BAD_USER_INPUT', 'Send the body uncompressed.', 415);
  if (hasMoreValuesThan(bytes, MAX_VALUES)) {
    const message = `The request has more than ${MAX_VALUES} JSON values. Split it, or use \`dataJson\`.`;
    throw new HttpFault('BAD_USER_INPUT', message, 413);
  }
  try {
    return parseExact(UTF8.decode(bytes));
  } catch (error) {
    throw new Fault('BAD_USER_INPUT', `The request's body ${problemOf(error)}.`);
  }
}

/** The parser's own message would quote the body, which may hold a secret. */
function problemOf(error: unknown): string {
  if (error instanceof RangeError) return 'nests too deeply';
  if (!(error instanceof SyntaxError)) return 'is not UTF-8';
  const place = /at position \d+/.exec(error.message)?.[0];
  return place ? `is not JSON (${place})` : 'is not JSON';
}
