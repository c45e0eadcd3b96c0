import type { EntitiesPlan } from './entities/configuration.js';
import type { LookupsPlan } from './lookups/lookup.js';
import type { RecordPlan } from './records/configuration.js';

/**
 * The options of enrichment and the files that they name, checked and gathered into plain JSON. It holds no path of the
 * machine that made it, so it can go to a worker or into a layer. Tables are too large for it, and lie beside it.
 */
export interface Plan {
  entities?: EntitiesPlan | undefined;
  lookups?: LookupsPlan | undefined;
  record?: RecordPlan | undefined;
  /** Of the files' encodings. Every document is warned. */
  doubts?: string[];
}

/** Where a worker finds a plan and, by their names, its tables. */
export interface PlanFiles {
  plan: string;
  tables: Record<string, string>;
}

export const PLAN_NAME = 'plan.json';
/** Of the file with the annotations and templates. */
export const INSTRUCTIONS_NAME = 'instructions.json';
