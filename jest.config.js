import { createDefaultEsmPreset } from 'ts-jest';

export default {
  // Transpile only, through tsconfig.json's `isolatedModules`: `npm run typecheck` checks the types.
  ...createDefaultEsmPreset(),
  roots: ['<rootDir>/src', '<rootDir>/test'],
  testMatch: ['<rootDir>/test/**/*.test.ts'],
  // Sources import each other by their compiled names.
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  maxWorkers: 2,
  testSequencer: '<rootDir>/scripts/test-sequencer.js',
  testTimeout: 60_000,
  // The default half second is too short for a worker on a busy machine.
  workerGracefulExitTimeout: 10_000,
};
