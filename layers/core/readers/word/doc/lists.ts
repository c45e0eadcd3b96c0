// [MS-DOC] 2.4.6.3.
import { Cursor } from '../../../bytes/cursor.js';
import { LIST_LEVELS, type ListInstance, type ListLevel } from '../../flow/lists.js';
import { numberFormatOfCode } from '../../flow/number-formats.js';
import { templateOfLevelText } from '../conventions.js';
import type { DocFile } from './file.js';

const LIST = { size: 28, flags: 26, oneLevel: 0x1 };
const LEVEL = { size: 28, format: 4, flags: 5, textModifiers: 24, paragraphModifiers: 25, restartAfter: 26 };
const LEVEL_FLAG = { legal: 0x4, ownRestart: 0x8 };
const INSTANCE = { size: 16, overrides: 12 };
const OVERRIDE = { level: 0xf, start: 0x10, format: 0x20 };

/** Paragraphs name them by their place, from 1. */
export function readLists(file: DocFile): ListInstance[] {
  const [definitions, instances] = [
    new Cursor(file.structure('lists', true)),
    new Cursor(file.structure('listInstances', true)),
  ];
  if (definitions.left === 0 || instances.left === 0) return [];
  const byId = new Map(
    definitions
      .repeat(definitions.i16(), () => definitions.bytes(LIST.size))
      .map((list) => {
        const count = list.readUInt8(LIST.flags) & LIST.oneLevel ? 1 : LIST_LEVELS;
        return [list.readInt32LE(), definitions.repeat(count, () => readLevel(definitions))];
      }),
  );
  return instances
    .repeat(instances.u32(), () => instances.bytes(INSTANCE.size))
    .map((instance) => {
      const definition = byId.get(instance.readInt32LE());
      const levels: ListInstance['levels'] = [...(definition ?? [])];
      const restarts = new Set<number>();
      instances.skip(4).repeat(instance.readUInt8(INSTANCE.overrides), () => {
        const [start, flags] = [instances.i32(), instances.u32()];
        const index = flags & OVERRIDE.level;
        const level = levels[index];
        if (flags & OVERRIDE.format) levels[index] = readLevel(instances);
        else if (flags & OVERRIDE.start && level) levels[index] = { ...level, start };
        if (flags & OVERRIDE.start) restarts.add(index);
      });
      return { levels, definition, restarts };
    });
}

function readLevel(cursor: Cursor): ListLevel {
  const level = cursor.bytes(LEVEL.size);
  const flags = level.readUInt8(LEVEL.flags);
  cursor.skip(level.readUInt8(LEVEL.textModifiers) + level.readUInt8(LEVEL.paragraphModifiers));
  return {
    start: level.readInt32LE(),
    format: numberFormatOfCode(level.readUInt8(LEVEL.format)),
    template: templateOfLevelText(cursor.utf16(cursor.u16())),
    isLegal: (flags & LEVEL_FLAG.legal) !== 0,
    restartAfter: flags & LEVEL_FLAG.ownRestart ? level.readUInt8(LEVEL.restartAfter) : undefined,
  };
}
