import { z } from 'zod';

const id = z.guid();

// A stored format: messages outlive the release that wrote them.
const WORK_MESSAGE = z.union([
  z.object({ v: z.literal(1), deliveryId: id, subscriptionId: id, attempt: z.int(), dueAt: z.int() }),
  z.object({ v: z.literal(1), wake: z.array(id) }),
]);
const CHANGES_MESSAGE = z.object({ v: z.literal(1), changes: z.array(z.object({ id, integrationId: id })) });

export type WorkMessage = z.infer<typeof WORK_MESSAGE>;
export type ChangesMessage = z.infer<typeof CHANGES_MESSAGE>;

export function encode(message: WorkMessage | ChangesMessage): Buffer {
  return Buffer.from(JSON.stringify(message));
}

export function decodeWork(content: Buffer): WorkMessage | null {
  return decode(WORK_MESSAGE, content);
}

export function decodeChanges(content: Buffer): ChangesMessage | null {
  return decode(CHANGES_MESSAGE, content);
}

function decode<Message>(schema: z.ZodType<Message>, content: Buffer): Message | null {
  try {
    return schema.parse(JSON.parse(content.toString()));
  } catch {
    return null;
  }
}
