import { compileInstructions, type Instructions } from '../conversion/instructions.js';
import { planInstructions } from '../conversion/plan-instructions.js';
import type { ConfigurationFiles } from '../enrich/configuration-files.js';
import type { Settings } from '../model/options.js';
import { Kept } from './kept.js';

const kept = new Kept<Instructions & { files: ConfigurationFiles }>();

/** Throws OptionsError. */
export function instructionsFor(settings: Settings): Promise<Instructions> {
  const { annotations, entities, regions, templates, outputs } = settings;
  return kept.for([annotations, entities, regions, templates, outputs.includes('xhtml')], async () => {
    const { plan, files } = await planInstructions(settings);
    return { ...(await compileInstructions(plan)), files };
  });
}
