import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

export type Cidr = [ipaddr.IPv4 | ipaddr.IPv6, number];

/** All public IPv6 lies here. The rest includes old ways of embedding an IPv4 address. */
const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');
/** Azure's host agent answers on an address that is otherwise public. */
const CLOUD_HOST_AGENT = '168.63.129.16';

/** Stricter than ipaddr.js, which reads "010.1/8" as octal shorthand. */
export function isCidr(text: string): boolean {
  return isIP(text.split('/')[0] ?? '') !== 0 && ipaddr.isValidCIDR(text);
}

export function parseCidr(text: string): Cidr {
  if (!isCidr(text)) throw new Error(`"${text}" is not a CIDR such as 10.0.0.0/8.`);
  return ipaddr.parseCIDR(text);
}

export function isPublic(address: string): boolean {
  const parsed = ipaddr.parse(address);
  if (parsed.range() !== 'unicast') return false;
  return parsed.kind() === 'ipv4' ? address !== CLOUD_HOST_AGENT : parsed.match(GLOBAL_IPV6);
}

/** An IPv4-mapped address counts as the IPv4 address that it reaches. */
export function isWithin(address: string, cidrs: readonly Cidr[]): boolean {
  const parsed = ipaddr.process(address);
  return cidrs.some((cidr) => cidr[0].kind() === parsed.kind() && parsed.match(cidr));
}

/** The URL's host if it is an address. The URL parser has already rewritten decimal, octal and hex forms. */
export function literalAddressOf({ hostname }: URL): string | null {
  const host = hostname.startsWith('[') ? hostname.slice(1, -1) : hostname;
  return isIP(host) === 0 ? null : host;
}
