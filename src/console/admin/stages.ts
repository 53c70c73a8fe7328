import type { Choice } from '../forms/fields.js';
import type { Stage } from '../generated/graphql.js';

export const DEFAULT_STAGE = 'PRODUCTION' as Stage;

export const STAGES: Choice<Stage>[] = [
  ['PRODUCTION', 'Production'],
  ['STAGING', 'Staging'],
  ['DEVELOPMENT', 'Development'],
];
