import type { BuiltInEntity } from '../../../model/enrichment-options.js';
import type { Finder } from '../entity.js';

/** Each is loaded on first use. */
export const builtInFinders: Record<BuiltInEntity, (regions: string[]) => Promise<Finder>> = {
  email: async () => (await import('./internet.js')).email,
  phone: async (regions) => (await import('./phone.js')).phoneFinder(regions),
  url: async () => (await import('./internet.js')).url,
  'ip-address': async () => (await import('./internet.js')).ipAddress,
  'credit-card': async () => (await import('./credit-card.js')).creditCard,
  iban: async () => (await import('./iban.js')).iban,
  'us-ssn': async () => (await import('./national-numbers.js')).usSsn,
  'uk-nino': async () => (await import('./national-numbers.js')).ukNino,
  postcode: async () => (await import('./postcode.js')).postcode,
  date: async (regions) => (await import('./date.js')).dateFinder(regions),
  money: async (regions) => (await import('./money.js')).moneyFinder(regions),
};
