import { type ReactNode, useEffect, useReducer } from 'react';
import { formatSeconds, formatTime } from './format.js';

/** "3 min ago" or "in 2 h", kept up to date. */
export function RelativeTime({ at }: { at: string }): ReactNode {
  const [ticks, tick] = useReducer((count: number) => count + 1, 0);
  const seconds = Math.round((Date.parse(at) - Date.now()) / 1000);
  const distance = Math.abs(seconds);
  const pause = distance < 90 ? 1000 : 30_000;
  useEffect(() => {
    const timer = setTimeout(tick, pause);
    return () => clearTimeout(timer);
  }, [ticks, pause]);

  const span = formatSeconds(distance, 1);
  return (
    <time dateTime={at} title={formatTime(at)}>
      {distance < 2 ? 'just now' : seconds > 0 ? `in ${span}` : `${span} ago`}
    </time>
  );
}

export function ExactTime({ at }: { at: string }): ReactNode {
  return <time dateTime={at}>{formatTime(at)}</time>;
}

/** What a `datetime-local` field shows for a time. Empty for none. */
export function toLocalInput(time: string | null | undefined): string {
  const date = new Date(time ?? NaN);
  if (Number.isNaN(date.getTime())) return '';
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

export function fromLocalInput(text: string): string | null {
  return new Date(text).toJSON();
}
