import { type Command, InvalidArgumentError, Option } from 'commander';

export interface ClientOptions {
  url?: string;
  key?: string;
  json?: boolean;
}

/** The options of every command that calls a gateway. `connectionOf` fills in what they leave out. */
export function withClientOptions(command: Command): Command {
  return command
    .addOption(new Option('--url <url>', "the gateway (default: this machine's)").env('HOOKWELL_URL'))
    .addOption(
      new Option('--key <key>', "an API key (default: a local gateway's admin key)").env('HOOKWELL_KEY'),
    )
    .addOption(jsonOption());
}

export function jsonOption(): Option {
  return new Option('--json', 'print JSON, one value a line');
}

/** A parser for an option's value. */
export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** A parser for an option that may be repeated, or hold several values with commas between them. */
export function listed(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())];
}
