// A measure is a row of the results: `{ scenario, name, format, target }`, with the target optional.

const withDigits = (digits) =>
  new Intl.NumberFormat('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits }).format;

export const whole = withDigits(0);
export const tenths = withDigits(1);
const hundredths = withDigits(2);

export const perSecond = (value) => `${whole(value)}/s`;
export const milliseconds = (value) => `${tenths(value)} ms`;
export const seconds = (value) => `${hundredths(value)} s`;
export const megabytes = (value) => `${whole(value)} MB`;
export const times = (value) => `${hundredths(value)} ×`;

export const atLeast = (bound) => ({ sign: '≥', bound, isMet: (value) => value >= bound });
export const atMost = (bound) => ({ sign: '≤', bound, isMet: (value) => value <= bound });
export const under = (bound) => ({ sign: '<', bound, isMet: (value) => value < bound });

/** How much a cost may grow and still count as flat. */
export const FLAT = atMost(1.3);
