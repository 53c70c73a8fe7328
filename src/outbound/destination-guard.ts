import { lookup } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import { SECOND } from '../model/clock.js';
import { type Cidr, isPublic, isWithin, literalAddressOf, parseCidr } from './addresses.js';
import { NameLookups, type Resolve } from './name-lookups.js';
import { withinTime } from './within-time.js';

export { isCidr } from './addresses.js';
export type { Resolve };

export class DestinationRefused extends Error {}

const RESOLVE_WAIT_WHEN_SAVING = 3 * SECOND;
const OPERATOR_HINT = "ask the gateway's operator to add its network to HOOKWELL_ALLOW_DESTINATIONS";

/**
 * Keeps subscribers from reaching the gateway's own network. The check on saving is a courtesy; the one that
 * counts is in the socket's lookup, where the address checked is the address called.
 */
export class DestinationGuard {
  private readonly allowed: Cidr[];
  private readonly names: NameLookups;

  constructor(allowedCidrs: readonly string[], resolve: Resolve = resolveWithSystem) {
    this.allowed = allowedCidrs.map(parseCidr);
    this.names = new NameLookups(resolve);
  }

  /** Why the URL may not be saved, or null. An HTTPS name may be saved before it resolves. */
  async refusalOf(url: URL): Promise<string | null> {
    if (literalAddressOf(url) !== null) return this.refusalOfLiteral(url);
    const secure = url.protocol === 'https:';
    if (!secure && this.allowed.length === 0) return refusal(url);

    const answer = this.names.addressesOf(url.hostname).catch(() => []);
    const addresses = await withinTime(answer, RESOLVE_WAIT_WHEN_SAVING, []);
    if (secure && addresses.length === 0) return null;
    return addresses.some((address) => this.permits(url, address)) ? null : refusal(url);
  }

  /** Sockets skip the lookup for an address, so whoever connects asks this first. Null for a name. */
  refusalOfLiteral(url: URL): string | null {
    const address = literalAddressOf(url);
    return address === null || this.permits(url, address) ? null : refusal(url);
  }

  /** A socket's `lookup`, which hands over only the addresses that may be called. */
  lookupFor(url: URL): LookupFunction {
    return (hostname, options, callback) => {
      this.names.addressesOf(hostname).then(
        (addresses) => {
          const permitted = addresses
            .filter((address) => this.permits(url, address))
            .map((address) => ({ address, family: isIP(address) }));
          const [first] = permitted;
          if (!first) callback(new DestinationRefused(refusal(url)), []);
          else if (options.all) callback(null, permitted);
          else callback(null, first.address, first.family);
        },
        (error: Error) => callback(error, []),
      );
    };
  }

  private permits(url: URL, address: string): boolean {
    if (isIP(address) === 0) return false;
    return isWithin(address, this.allowed) || (url.protocol === 'https:' && isPublic(address));
  }
}

async function resolveWithSystem(hostname: string): Promise<string[]> {
  return (await lookup(hostname, { all: true })).map(({ address }) => address);
}

/** Does not tell what a name resolves to, which would let a subscriber map the private network. */
function refusal({ protocol, hostname }: URL): string {
  return protocol === 'https:'
    ? `${hostname} leads to a private or reserved address. Use a public one, or ${OPERATOR_HINT}.`
    : `Plain HTTP to ${hostname} is not allowed. Use https:// and a public address, or ${OPERATOR_HINT}.`;
}
