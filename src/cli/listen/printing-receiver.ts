import type { IncomingMessage, RequestListener } from 'node:http';
import { RawJson } from '../../model/exact-json.js';
import { describeError } from '../../model/fault.js';
import { readBody } from '../../receiver/handlers/read-body.js';
import { createVerifier, ReceiverError, type VerifyOptions, type Webhook } from '../../receiver/index.js';
import { jsonLine, print, printJson } from '../terminal/print.js';
import { type Answer, forward } from './forward.js';

const MAX_BODY_BYTES = 16 * 2 ** 20;

interface Output {
  forward?: string;
  json?: boolean;
}

/** Verifies each call and prints it. Only what is verified is shown or forwarded. */
export function printingReceiver(options: VerifyOptions, output: Output): RequestListener {
  const verify = createVerifier(options);

  async function receive(call: IncomingMessage): Promise<Answer> {
    let webhook: Webhook | null = null;
    let answer: Answer;
    try {
      const body = await readBody(call.iterator({ destroyOnReturn: false }), MAX_BODY_BYTES);
      webhook = await verify({ headers: call.headers, body });
      answer =
        output.forward && !webhook.probe
          ? await forward(output.forward, call, body)
          : { status: 200, headers: webhook.probe?.headers };
    } catch (thrown) {
      const error = thrown instanceof ReceiverError ? thrown.message : describeError(thrown);
      // Keys that cannot be fetched are no fault of the caller.
      const status = thrown instanceof ReceiverError && thrown.code !== 'KEYS_UNAVAILABLE' ? 401 : 503;
      answer = { status, headers: { connection: 'close' }, body: error, error };
    }
    show(webhook, answer, output);
    return answer;
  }

  return (call, response) => {
    void receive(call).then(({ status, headers, body }) => response.writeHead(status, headers).end(body));
  };
}

function show(webhook: Webhook | null, { status, error }: Answer, { forward, json }: Output): void {
  const receivedAt = new Date();
  const body = webhook && new RawJson(webhook.body);
  if (json) {
    const { id = null, type = null } = webhook ?? {};
    return printJson({
      receivedAt,
      verified: webhook !== null,
      id,
      type,
      status,
      error: error ?? null,
      body,
    });
  }

  const time = receivedAt.toTimeString().slice(0, 8);
  if (!webhook) return print(`${time}  ✗ refused with ${status}: ${error}`);
  const outcome = forward && !webhook.probe ? (error ?? `forwarded: ${status}`) : null;
  const facts = [time, '✓ verified', webhook.type, webhook.id, outcome].filter(Boolean);
  print(facts.join('  '), `  ${jsonLine(body)}`);
}
