import type { OfficePackage } from '../../bytes/office-package.js';
import type { XmlElement } from '../../bytes/xml.js';
import { asDamage } from '../../model/errors.js';
import type { Warnings } from '../../model/warnings.js';

/** Runs `read` on a part that the document can do without: if it is damaged, it costs only itself. */
export async function sparing<Result>(
  part: string,
  warnings: Warnings,
  read: () => Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await read();
  } catch (error) {
    warnings.add('damaged-part', `${part} was left out. ${asDamage(error, 'part').message}`);
    return undefined;
  }
}

export async function optionalPart(
  pack: OfficePackage,
  part: string | undefined,
  warnings: Warnings,
): Promise<XmlElement | undefined> {
  return part === undefined ? undefined : sparing(part, warnings, () => pack.xml(part));
}
