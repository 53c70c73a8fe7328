import { expect, test } from '@jest/globals';
import { judge } from './suite/judge.js';

const callsAt = (...times: number[]) => times.map((at) => ({ id: 'a', at }));

const later = [{ name: 'kill-api', from: 2000, endedAt: 30_000, wholeAt: 31_000 }];

function problemsOf({ entry = {}, fault = {}, failedRequests = [] as object[], later = [] as object[] }) {
  const [row] = judge({
    faults: [
      { name: 'kill-worker', from: 0, endedAt: 1000, wholeAt: 2000, inFlight: [], ...fault },
      ...later,
    ],
    calmFrom: 5000,
    entries: [{ id: 'a', sentAt: 500, refusals: 0, calls: callsAt(600), ...entry }],
    failedRequests,
  });
  return row.problems.join();
}

test.each([
  ['one call', {}],
  ['a retry', { entry: { refusals: 1, calls: callsAt(600, 2600) } }],
  ['a repeat of a call in flight', { entry: { calls: callsAt(600, 36_000) }, fault: { inFlight: ['a'] } }],
  ['a delivery that a later fault held up', { entry: { calls: callsAt(120_000) }, later }],
])('the fault suite passes %s', (_, observed) => expect(problemsOf(observed)).toBe(''));

test.each([
  ['lost', { entry: { calls: [] } }],
  ['lost', { entry: { refusals: 1 } }],
  ['repeated', { entry: { calls: callsAt(600, 700) }, fault: { inFlight: ['b'] } }],
  ['repeated', { entry: { calls: callsAt(600, 700, 800) }, fault: { inFlight: ['a'] } }],
  ['another id', { entry: { id: 'b' } }],
  ['over 90 s', { entry: { calls: callsAt(91_001) } }],
  ['over 90 s', { entry: { calls: callsAt(120_001) }, later }],
  ['over 90 s', { fault: { wholeAt: 91_001 } }],
  ['by the ladder', { entry: { sentAt: 6000, refusals: 1, calls: callsAt(6100, 29_000) } }],
  ['publish failed', { failedRequests: [{ startedAt: 700 }] }],
  ['no event', { entry: { id: null } }],
])('the fault suite fails with "%s" (%#)', (words, observed) =>
  expect(problemsOf(observed)).toContain(words),
);
