const counts = new Intl.NumberFormat('en');
const UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
  ['s', 1],
] as const;

export function formatCount(count: number): string {
  return counts.format(count);
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** In the largest unit that fits, and `parts` units at most. */
export function formatSeconds(seconds: number, parts = 2): string {
  const words = UNITS.flatMap(([unit, size], index) => {
    const amount = Math.floor((seconds % (UNITS[index - 1]?.[1] ?? Infinity)) / size);
    return amount === 0 ? [] : [`${amount} ${unit}`];
  });
  return words.slice(0, parts).join(' ') || '0 s';
}

export function formatMs(ms: number): string {
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`;
}

export function formatTime(time: string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
}

/** AUTO_DISABLED becomes "Auto-disabled". */
export function wordOf(constant: string): string {
  return constant.charAt(0) + constant.slice(1).toLowerCase().replaceAll('_', '-');
}

/** A URL's query can hold a token, so it stays out of titles and lists. */
export function nameOf({ name, url }: { name: string | null; url: string }): string {
  return name ?? withoutQuery(url).replace(/^https?:\/\//, '');
}

export function withoutQuery(url: string): string {
  return url.split('?', 1)[0]!;
}
