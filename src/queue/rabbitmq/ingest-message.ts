import { randomUUID } from 'node:crypto';
import type { Message } from 'amqplib';
import type { FaultCode } from '../../model/fault.js';
import type { UserError, UserErrorCode } from '../../model/user-error.js';

export interface IngestMessage {
  /** The header as it came. It holds a key. */
  authorization: string | undefined;
  /** The producer's message id, or else a random one that lasts while this process holds the message. */
  id: string;
  body: Buffer;
}

/** A refusal of the events, or of the key. */
export interface Reason extends Omit<UserError, 'code'> {
  code: UserErrorCode | FaultCode;
}

/** To be called once for a message: with no errors after its commit, or with the reasons to reject it. */
export type Settle = (message: IngestMessage, errors: Reason[]) => void;

/** Commits the messages in their order. If it throws, it is called again with those that are left. */
export type IngestHandler = (messages: readonly IngestMessage[], settle: Settle) => Promise<void>;

export function ingestMessageOf({ properties, content }: Message): IngestMessage {
  const headers: Record<string, unknown> = properties.headers ?? {};
  const value = Object.entries(headers).find(([name]) => name.toLowerCase() === 'authorization')?.[1];
  return {
    // Some clients send a header's text as bytes.
    authorization: typeof value === 'string' || Buffer.isBuffer(value) ? value.toString() : undefined,
    id: (properties.messageId as string | undefined) || randomUUID(),
    body: content,
  };
}
