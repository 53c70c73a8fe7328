// Reads Linux's /proc. Elsewhere, or for another user's process, every answer is undefined.
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';

/** The unit of times in /proc, whatever the kernel's own tick. */
const TICKS_PER_SECOND = 100;
const SERVER_COMMANDS = /^(mariadbd|mysqld|beam\.smp|redis-server)$/m;
const LISTENING = '0A';

/** User and system time of all threads, and of the children that have ended. */
export function cpuSecondsOf(pid) {
  const stat = read(`/proc/${pid}/stat`);
  const afterCommand = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  return afterCommand?.slice(11, 15).reduce((sum, ticks) => sum + ticks / TICKS_PER_SECOND, 0);
}

export const residentMegabytesOf = (pid) => megabytes(pid, 'VmRSS');
export const peakMegabytesOf = (pid) => megabytes(pid, 'VmHWM');

/** The id of the database or broker process that listens at a loopback URL. */
export function listenerOf(url) {
  const { hostname, port } = new URL(url);
  if (!['127.0.0.1', 'localhost', '[::1]'].includes(hostname)) return undefined;
  const sockets = `${read('/proc/net/tcp') ?? ''}${read('/proc/net/tcp6') ?? ''}`
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, local, , state]) => state === LISTENING && parseInt(local.split(':')[1], 16) === Number(port))
    .map((fields) => `socket:[${fields[9]}]`);
  return list('/proc')
    .filter((pid) => SERVER_COMMANDS.test(read(`/proc/${pid}/comm`) ?? ''))
    .find((pid) => list(`/proc/${pid}/fd`).some((fd) => sockets.includes(link(`/proc/${pid}/fd/${fd}`))));
}

function megabytes(pid, field) {
  const kibibytes = read(`/proc/${pid}/status`)?.match(`${field}:\\s+(\\d+)`)?.[1];
  return kibibytes && (kibibytes * 1024) / 1e6;
}

const read = (path) => ifReadable(() => readFileSync(path, 'utf8'));
const link = (path) => ifReadable(() => readlinkSync(path));
const list = (path) => ifReadable(() => readdirSync(path)) ?? [];

function ifReadable(look) {
  try {
    return look();
  } catch {
    return undefined;
  }
}
