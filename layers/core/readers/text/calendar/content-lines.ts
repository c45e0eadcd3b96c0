// The syntax that iCalendar and vCard share, in their old versions too, on which ical.js throws.

import { isUtf8 } from 'node:buffer';
import { decode, isKnownEncoding } from '../../../bytes/encodings.js';

export interface Property {
  /** In upper case, and without its group. */
  name: string;
  /** By their names in upper case. Those that version 2.1 writes bare are under TYPE. */
  parameters: Map<string, string>;
  /** Still with its backslashes. */
  value: string;
}

export interface Component {
  name: string;
  properties: Property[];
  components: Component[];
}

const DEEPEST_COMPONENT = 20;
const CONTENT_LINE = /^(?:[\w-]+\.)?([\w-]+)((?:;(?:[^";:]|"[^"]*")*)*):(.*)$/s;
const QUOTED_PRINTABLE = /^[^:]*QUOTED-PRINTABLE/i;

function unfolded(text: string): string[] {
  const lines: string[] = [];
  for (const line of text.split('\n')) {
    const last = lines.at(-1);
    if (last?.endsWith('=') && QUOTED_PRINTABLE.test(last)) lines[lines.length - 1] = last.slice(0, -1) + line;
    else if (last !== undefined && /^[ \t]/.test(line)) lines[lines.length - 1] = last + line.slice(1);
    else if (line) lines.push(line);
  }
  return lines;
}

/** The components at the top of the file. One that is never ended is kept. */
export function parseComponents(text: string): Component[] {
  const file: Component = { name: '', properties: [], components: [] };
  const open = [file];
  for (const line of unfolded(text)) {
    const current = open.at(-1) ?? file;
    const [, written, parameters = '', value = ''] = CONTENT_LINE.exec(line.trimStart()) ?? [];
    const name = written?.toUpperCase();
    const kind = value.trim().toUpperCase();
    if (name === 'BEGIN') {
      const component = { name: kind, properties: [], components: [] };
      // One of the same kind ends a component whose END is missing.
      if (kind === current.name || open.length > DEEPEST_COMPONENT) open.pop();
      (open.at(-1) ?? file).components.push(component);
      open.push(component);
    } else if (name === 'END') {
      const depth = open.findLastIndex((component) => component.name === kind);
      if (depth > 0) open.length = depth;
    } else if (name) current.properties.push(decoded({ name, parameters: parametersOf(parameters), value }));
    else addStrayLine(current, line);
  }
  return file.properties.length > 0 ? [...file.components, { ...file, components: [] }] : file.components;
}

/** Some programs break a long text without folding it. */
function addStrayLine({ properties }: Component, line: string): void {
  const last = properties.at(-1);
  if (last) last.value += `\\n${line}`;
  else properties.push({ name: 'NOTE', parameters: new Map(), value: line });
}

function parametersOf(written: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const [, name, value = ''] of written.matchAll(/;(?:([\w-]+)=)?((?:[^";]|"[^"]*")*)/g)) {
    const key = name?.toUpperCase() ?? (/^(QUOTED-PRINTABLE|BASE64)$/i.test(value) ? 'ENCODING' : 'TYPE');
    parameters.set(key, [parameters.get(key), value.replaceAll('"', '')].filter(Boolean).join(','));
  }
  return parameters;
}

function decoded(property: Property): Property {
  if (!/^QUOTED/i.test(property.parameters.get('ENCODING') ?? '')) return property;
  const charset = property.parameters.get('CHARSET') ?? '';
  const escaped = Buffer.from(property.value).toString('latin1');
  const bytes = Buffer.from(
    escaped.replace(/=([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16))),
    'latin1',
  );
  const encoding = isUtf8(bytes) ? 'utf-8' : isKnownEncoding(charset) ? charset : 'windows-1252';
  return { ...property, value: decode(bytes, encoding).replace(/\r\n?/g, '\n') };
}

export function unescaped(value: string): string {
  return value.replace(/\\([\\,;:nN])/g, (_, character: string) => (/n/i.test(character) ? '\n' : character)).trim();
}

/** The parts of a name or an address. */
export function partsOf({ value }: Property): string[] {
  return value.split(/(?<!\\);/).map(unescaped);
}

/** The file that a property holds, if it holds one. */
export function fileIn({ parameters, value }: Property): Buffer | undefined {
  const base64 = /^b(ase64)?$/i.test(parameters.get('ENCODING') ?? '')
    ? value
    : /^data:[^,]*;base64\\?,(.*)/s.exec(value)?.[1];
  return base64 === undefined ? undefined : Buffer.from(base64.replaceAll('\\n', ''), 'base64');
}
