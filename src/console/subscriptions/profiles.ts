import type { Profile } from '../generated/graphql.js';

interface ProfileNotes {
  label: string;
  summary: string;
  secret: 'generated' | 'given' | 'none';
}

export const PROFILES: Record<Profile, ProfileNotes> = {
  STANDARD: {
    label: 'Standard',
    summary: 'Standard Webhooks. Choose this for a new receiver.',
    secret: 'generated',
  },
  ORTEC: { label: 'ORTEC', summary: 'Thin, with links, signed with the gateway’s key.', secret: 'none' },
  OTESSE: { label: 'Otesse', summary: 'Signs timestamp and body. It needs a name.', secret: 'generated' },
  OFFICERND: { label: 'OfficeRnD', summary: 'Signs body and timestamp. No retries.', secret: 'generated' },
  ONS: {
    label: 'Ons',
    summary: 'Thin. The URL must pass two signature checks. No retries.',
    secret: 'given',
  },
  PLAIN_HMAC: { label: 'Plain HMAC', summary: 'An HMAC-SHA256 of the body.', secret: 'given' },
};
