/** Takes a URL's `hostname`, in which an IPv6 address has its brackets. */
export function isLoopbackHost(hostname: string): boolean {
  return /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/i.test(hostname);
}
