import { hash } from 'node:crypto';

/** From 0 up to 1. It follows from the seed and the names alone, so one scenario can be repeated by itself. */
export function chance(seed, ...names) {
  return parseInt(hash('sha256', [seed, ...names].join(' ')).slice(0, 8), 16) / 2 ** 32;
}
