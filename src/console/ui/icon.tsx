import type { ReactNode } from 'react';

const PATHS = {
  chart: 'M3 13.5v-5M8 13.5v-11M13 13.5v-8',
  plug: 'M6 2v3M10 2v3M4 5h8v2.5a4 4 0 0 1-8 0zM8 11.5V14',
  send: 'M14 2 7 9M14 2 9.5 14 7 9 2 6.5z',
  undo: 'M2.5 2.5V6H6M2.8 6A5.5 5.5 0 1 1 2.7 9.5',
  box: 'M8 1.5 14 4.5v7L8 14.5 2 11.5v-7zM2 4.5l6 3 6-3M8 7.5v7',
  book: 'M3 12.5v-9A1.5 1.5 0 0 1 4.5 2H13v9H4.5a1.5 1.5 0 0 0 0 3H13',
  building: 'M3 14V2h7v12M10 6h3v8M2 14h12M6 5h1M6 8h1M6 11h1',
  grid: 'M2.5 2.5h4v4h-4zM9.5 2.5h4v4h-4zM2.5 9.5h4v4h-4zM11.5 9.5v4M9.5 11.5h4',
  key: 'M7.2 8.8 13.5 2.5M11.5 4.5l2 2M8 11a3 3 0 1 1-6 0 3 3 0 0 1 6 0',
  up: 'M4 7.5l4-4 4 4M4 12.5l4-4 4 4',
  list: 'M6 4h8M6 8h8M6 12h8M2.5 4H3M2.5 8H3M2.5 12H3',
  out: 'M9.5 2.5h4v4M13.5 2.5l-6 6M12 10v3.5H2.5V4H6',
  menu: 'M2 4h12M2 8h12M2 12h12',
  close: 'M4 4l8 8M12 4l-8 8',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden>
      <path d={PATHS[name]} />
    </svg>
  );
}
