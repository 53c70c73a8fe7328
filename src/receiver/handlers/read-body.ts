import { ReceiverError } from '../receiver-error.js';

/** Stops reading at the limit: the sender is not yet known to be the gateway. */
export async function readBody(stream: AsyncIterable<Uint8Array>, maxBytes: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of stream) {
      size += chunk.length;
      if (size > maxBytes) break;
      chunks.push(chunk);
    }
  } catch (cause) {
    throw new ReceiverError('BODY_INVALID', 'The call broke off before the end of its body.', { cause });
  }
  if (size <= maxBytes) return Buffer.concat(chunks);
  throw new ReceiverError('BODY_TOO_LARGE', `The body is over \`maxBodyBytes\`, which is ${maxBytes}.`);
}
