import type { Caller } from '../model/access.js';
import type { EntityType, LinkTemplate } from '../model/catalogue.js';
import { checkDescription, checkName, checkText } from '../model/names.js';
import { type Outcome, quote, refuse, under, type UserError, userError } from '../model/user-error.js';
import type { DirectoryView } from '../store/directory/directory-view.js';
import type { Store } from '../store/store.js';

const MAX_TEMPLATES = 50;
const MAX_TEMPLATE_LENGTH = 2048;

export interface EntityTypeInput {
  name: string;
  description?: string | null;
  linkTemplates?: LinkTemplate[] | null;
}

export type EntityTypeOutcome = Outcome<{ entityType: EntityType }>;

export function linkTemplateOf(view: DirectoryView, entityType: string, apiVersion: string): string | null {
  return (
    view.entityTypes.get(entityType)?.linkTemplates.find((link) => link.apiVersion === apiVersion)
      ?.template ?? null
  );
}

/** Registers an entity type, or replaces it whole. */
export async function setEntityType(
  { directory }: Store,
  caller: Caller,
  input: EntityTypeInput,
): Promise<EntityTypeOutcome> {
  const { name, description = null } = input;
  const linkTemplates = (input.linkTemplates ?? []).map(({ apiVersion, template }) => ({
    apiVersion,
    template,
  }));
  const errors = [
    ...checkName(name, ['name']),
    ...checkDescription(description),
    ...under(['linkTemplates'], checkTemplates(linkTemplates)),
  ];
  if (errors.length > 0) return { userErrors: under(['input'], errors) };

  const entityType = { name, description, linkTemplates, removedAt: null };
  await directory.change(async (writer) => {
    await writer.saveEntityType(entityType);
    await writer.audit(caller, { action: 'entityTypeSet', subject: name });
  });
  return { entityType, userErrors: [] };
}

export function deleteEntityType(
  { directory }: Store,
  caller: Caller,
  name: string,
): Promise<EntityTypeOutcome> {
  return directory.change(async (writer, view) => {
    const entityType = view.entityTypes.get(name);
    if (!entityType)
      return refuse(
        'NOT_FOUND',
        ['name'],
        `${quote(name)} is not in the catalogue. Check the name; case matters.`,
      );
    await writer.saveEntityType({ ...entityType, removedAt: writer.now });
    await writer.audit(caller, { action: 'entityTypeDelete', subject: name });
    return { entityType, userErrors: [] };
  });
}

function checkTemplates(links: readonly LinkTemplate[]): UserError[] {
  if (links.length > MAX_TEMPLATES)
    return [userError('TOO_LARGE', null, `Use at most ${MAX_TEMPLATES} templates.`)];
  return links.flatMap(({ apiVersion, template }, index) => {
    const errors = [
      ...checkName(apiVersion, [index, 'apiVersion']),
      ...checkText(template, [index, 'template'], MAX_TEMPLATE_LENGTH),
    ];
    if (links.findIndex((link) => link.apiVersion === apiVersion) < index) {
      errors.push(
        userError('INVALID', [index, 'apiVersion'], `${quote(apiVersion)} has two templates. Keep one.`),
      );
    }
    const filled = template.replace(/\{(tenant|type|id)\}/g, 'x');
    if (!template.includes('{id}') || !/^https?:\/\/[^\s{}]+$/i.test(filled) || !URL.canParse(filled)) {
      errors.push(
        userError(
          'INVALID',
          [index, 'template'],
          'Give an http(s) URL with {id} in it. It may also have {tenant} and {type}.',
        ),
      );
    }
    return errors;
  });
}
