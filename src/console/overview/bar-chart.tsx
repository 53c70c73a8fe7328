import { type KeyboardEvent, type ReactNode, useState } from 'react';
import type { IntervalFragment } from '../generated/graphql.js';
import type { Tone } from '../ui/badge.js';
import { Card } from '../ui/layout.js';

export interface Series {
  label: string;
  tone: Tone;
  valueOf: (interval: IntervalFragment) => number;
}

interface ChartProps {
  title: string;
  intervals: IntervalFragment[];
  series: Series[];
  format: (value: number) => string;
  isLow?: boolean;
}

const clock = new Intl.DateTimeFormat(undefined, { weekday: 'short', hour: 'numeric', minute: '2-digit' });
const startOf = ({ startsAt }: IntervalFragment): string => clock.format(new Date(startsAt));

/** Stacked bars. The legend reads out the bar under the pointer, or the one that the arrow keys have reached. */
export function BarChart({ title, intervals, series, format, isLow }: ChartProps): ReactNode {
  const [index, setIndex] = useState<number | null>(null);
  const last = intervals.length - 1;
  const chosen = index === null ? undefined : intervals[index];
  const spoken = chosen ?? intervals[last]!;
  const top = roundUp(
    Math.max(...intervals.map((each) => series.reduce((sum, { valueOf }) => sum + valueOf(each), 0))),
  );

  function step(event: KeyboardEvent): void {
    const from = index ?? last;
    const to = { ArrowLeft: from - 1, ArrowRight: from + 1, Home: 0, End: last }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    setIndex(Math.min(Math.max(to, 0), last));
  }

  const legend = (
    <div className="legend">
      {chosen && <span>{startOf(chosen)}</span>}
      {series.map(({ label, tone, valueOf }) => (
        <span key={label} className={`swatch ${tone}`}>
          {label} {chosen && <strong>{format(valueOf(chosen))}</strong>}
        </span>
      ))}
    </div>
  );
  return (
    <Card title={title} actions={legend}>
      <div className={isLow ? 'chart low' : 'chart'}>
        <div className="y-axis" aria-hidden>
          {[top, top / 2, 0].map((value) => (
            <span key={value}>{format(value)}</span>
          ))}
        </div>
        <div
          className="bars"
          tabIndex={0}
          role="slider"
          aria-label={title}
          aria-valuemin={0}
          aria-valuemax={last}
          aria-valuenow={index ?? last}
          aria-valuetext={[
            startOf(spoken),
            ...series.map((each) => `${each.label} ${format(each.valueOf(spoken))}`),
          ].join(', ')}
          onKeyDown={step}
          onFocus={() => setIndex(index ?? last)}
          onBlur={() => setIndex(null)}
          onPointerLeave={() => setIndex(null)}
        >
          {intervals.map((interval, at) => (
            <div
              key={interval.startsAt}
              className={at === index ? 'bar chosen' : 'bar'}
              onPointerEnter={() => setIndex(at)}
            >
              {series
                .filter(({ valueOf }) => valueOf(interval) > 0)
                .map(({ label, tone, valueOf }) => (
                  <div
                    key={label}
                    className={tone}
                    style={{ height: `${(valueOf(interval) / top) * 100}%` }}
                  />
                ))}
            </div>
          ))}
        </div>
        <div className="x-axis" aria-hidden>
          {[0, Math.round(last / 2), last].map((at) => (
            <span key={at}>{startOf(intervals[at]!)}</span>
          ))}
        </div>
      </div>
    </Card>
  );
}

/** To a round number whose half is whole. */
function roundUp(value: number): number {
  const step = 2 * 10 ** Math.max(Math.floor(Math.log10(value / 2)), 0);
  return Math.max(Math.ceil(value / step), 1) * step;
}
