import type { ReactNode } from 'react';
import { wordOf } from './format.js';

export type Tone = 'good' | 'warning' | 'bad' | 'info' | 'neutral';

const TONES: Record<string, Tone> = {
  SUCCEEDED: 'good',
  ACTIVE: 'good',
  APPROVED: 'good',
  PENDING: 'info',
  RETRYING: 'warning',
  FAILED: 'bad',
  AUTO_DISABLED: 'bad',
};

export function Status({ of }: { of: string }): ReactNode {
  return <span className={`badge ${TONES[of] ?? 'neutral'}`}>{wordOf(of)}</span>;
}

/** The first `limit` names, and how many more there are. */
export function Chips({ names, limit = Infinity }: { names: readonly string[]; limit?: number }): ReactNode {
  if (names.length === 0) return <span className="muted">None</span>;
  return (
    <span className="chips">
      {names.slice(0, limit).map((name) => (
        <code key={name}>{name}</code>
      ))}
      {names.length > limit && <span className="muted">+{names.length - limit}</span>}
    </span>
  );
}
