import { expect, test } from '@jest/globals';
import { Validator } from '@seriousme/openapi-schema-validator';
import { schema } from '../support/client.js';
import { document } from './openapi-document.js';

const fieldsOf = (typeName: string) => Object.keys((schema.getType(typeName) as any).getFields()).sort();
const membersOf = (name: string) => Object.keys(document.components.schemas[name].properties).sort();

test('the document is valid OpenAPI 3.1', async () => {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(validator.version).toBe('3.1');
});

test('it explains every parameter of a path, and every header of every profile', () => {
  for (const [path, item] of Object.entries<any>(document.paths)) {
    for (const { parameters } of Object.values<any>(item)) {
      const named = parameters.filter((each: any) => each.in === 'path').map(({ name }: any) => `{${name}}`);
      expect(named).toEqual([...(path.match(/\{\w+\}/g) ?? [])]);
    }
  }
  const profiles = (schema.getType('Profile') as any).getValues().map(({ name }: any) => name);
  expect(Object.keys(document.webhooks).sort()).toEqual(profiles);
  const headers = profiles.flatMap((name: string) => document.webhooks[name].post.parameters);
  expect(headers.filter(({ description }: any) => !description)).toEqual([]);
});

test('REST takes and shows the same fields as GraphQL', () => {
  expect(membersOf('NewWebhook')).toEqual(fieldsOf('WebhookSubscriptionCreateInput'));
  expect(membersOf('RedeliverySelection')).toEqual(fieldsOf('RedeliverInput'));
  expect(fieldsOf('WebhookSubscription')).toEqual(expect.arrayContaining(membersOf('Webhook')));
  const readable = fieldsOf('WebhookSubscription').filter((name) => membersOf('NewWebhook').includes(name));
  expect(membersOf('Webhook')).toEqual(expect.arrayContaining(readable));
});
