import type { ViewRange } from '../ranges.js';

export type MarkKind = 'highlight' | 'note' | 'redaction' | 'stamp';

/** The caller's own data. It is serialized as JSON. */
export type Properties = Record<string, unknown>;

export interface StampOptions {
  sizing?: 'scale' | 'stretch' | 'image';
  opacity?: number;
  /** In pixels, of one that is put at a point. */
  defaultSize?: { x: number; y: number };
}

export type Stamp = StampOptions & { name: string };

export const PERMISSIONS = ['enableUserDelete', 'enableUserMove', 'enableUserResize', 'enableUserComment'] as const;

/** Each is true unless it is set. */
export type Permissions = Partial<Record<(typeof PERMISSIONS)[number], boolean>>;

export interface MarkData {
  kind: MarkKind;
  range: ViewRange;
  style?: string | undefined;
  comment?: string | undefined;
  label?: string | undefined;
  properties?: Properties | undefined;
  stamp?: Stamp | undefined;
  permissions?: Permissions | undefined;
  isHidden?: boolean | undefined;
  /** A note that shows only its icon. */
  isCollapsed?: boolean | undefined;
}

export interface Mark extends MarkData {
  id: number;
}

export type MarkFilter = (id: number, properties: Properties | undefined) => unknown;

export type AutoType = 'selection' | 'note' | 'redaction' | 'stamp' | false;

export interface AutoOptions extends Permissions {
  /** With true, the reader is asked for one. */
  comment?: string | boolean;
  label?: string;
  sticky?: boolean;
  style?: string;
  stamp?: string | Stamp;
  properties?: Properties;
}

export function may({ permissions }: MarkData, what: keyof Permissions): boolean {
  return permissions?.[what] !== false;
}

export function picked<Given extends object, Name extends keyof Given>(
  given: Given | undefined,
  names: readonly Name[],
): Partial<Pick<Given, Name>> {
  return Object.fromEntries(
    names.flatMap((name) => (given?.[name] === undefined ? [] : [[name, given[name]]])),
  ) as Partial<Pick<Given, Name>>;
}

export function stampOf(given: string | Stamp): Stamp {
  return typeof given === 'string'
    ? { name: given }
    : { name: given.name, ...picked(given, ['sizing', 'opacity', 'defaultSize']) };
}
