import type { Choice } from '../forms/fields.js';
import type { IntegrationChoice } from './viewer.js';

/** Those that are not revoked. A promoted integration keeps its name, so the stage tells them apart. */
export function integrationChoices(integrations: IntegrationChoice[] = []): Choice<string>[] {
  return integrations
    .filter(({ revokedAt }) => revokedAt === null)
    .map(({ id, name, stage }) => [id, stage === 'PRODUCTION' ? name : `${name} (${stage.toLowerCase()})`]);
}
