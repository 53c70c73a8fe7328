import type { RequestListener } from 'node:http';
import { type Profile, ReceiverError } from '../../receiver/index.js';
import { gatewayUrlOf } from '../client/connection.js';
import { UsageError } from '../failure.js';
import { printNote } from '../terminal/print.js';
import { untilSignal } from '../until-signal.js';
import { listenOn } from './http-listener.js';
import { printingReceiver } from './printing-receiver.js';

export interface ListenOptions {
  profile: Profile;
  secret?: string;
  publicKey?: string;
  subscription?: string;
  url?: string;
  forward?: string;
  host: string;
  port: number;
  json?: boolean;
}

const FLAGS: Record<string, string> = {
  profile: '--profile',
  secret: '--secret',
  publicKey: '--public-key',
  subscriptionId: '--subscription',
};

export async function runListen(options: ListenOptions): Promise<void> {
  const stopped = untilSignal();
  const listener = await listenOn(options.host, options.port, receiverFor(options));
  printNote(`Listening for ${options.profile} webhooks at ${listener.url}`);
  await stopped;
  await listener.close();
}

function receiverFor(options: ListenOptions): RequestListener {
  const { profile, secret, publicKey, subscription: subscriptionId } = options;
  const keys =
    profile === 'ORTEC' ? { gatewayUrl: gatewayUrlOf(options) } : { secret, publicKey, subscriptionId };
  try {
    return printingReceiver({ profile, ...keys }, options);
  } catch (error) {
    if (!(error instanceof ReceiverError)) throw error;
    throw new UsageError(
      error.message.replace(/`(\w+)`/g, (written, name: string) => FLAGS[name] ?? written),
    );
  }
}
