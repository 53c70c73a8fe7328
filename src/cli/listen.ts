import { Command, InvalidArgumentError, Option } from 'commander';
import { PROFILE_NAMES } from '../model/subscription.js';
import { jsonOption, wholeNumber } from './client/options.js';
import type { ListenOptions } from './listen/run-listen.js';

export function listenCommand(): Command {
  return new Command('listen')
    .summary('receive webhooks, verify and print them')
    .description("Receive a subscription's webhooks, verify and print them, and forward them if asked.")
    .addOption(new Option('--secret <secret>', "the subscription's secret").env('HOOKWELL_SECRET'))
    .addOption(new Option('--profile <name>', 'its profile').choices(PROFILE_NAMES).default('STANDARD'))
    .option('--public-key <key>', 'for Ed25519 signatures, instead of a secret')
    .option('--subscription <id>', "the subscription's id, which Ed25519 signatures cover")
    .addOption(
      new Option('--url <url>', "for ORTEC: the gateway (default: this machine's)").env('HOOKWELL_URL'),
    )
    .option('--forward <url>', 'pass each verified call on, and answer as this URL does', httpUrl)
    .option('--host <host>', 'the address to listen on', '127.0.0.1')
    .option('--port <port>', 'the port to listen on; 0 takes a free one', wholeNumber(0, 65_535), 4001)
    .addOption(jsonOption())
    .action(async (options: ListenOptions) => {
      const { runListen } = await import('./listen/run-listen.js');
      await runListen(options);
    });
}

function httpUrl(text: string): string {
  const url = URL.parse(text);
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url.href;
  throw new InvalidArgumentError('Give a URL without a login, such as http://127.0.0.1:3000/webhooks.');
}
