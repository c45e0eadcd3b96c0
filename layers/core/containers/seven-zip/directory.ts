import type { Source } from '../../bytes/source.js';
import { complaintIn, passwordSwitch, runSevenZip } from './run.js';

/** An entry as 7-Zip lists it. Texts are bytes, as Latin-1. */
export interface Item {
  path: string;
  kind: 'file' | 'folder' | 'link' | 'device';
  target: string | undefined;
  /** It is a second name of its target. */
  isHardLink: boolean;
  size: number | undefined;
  modified: string | undefined;
  method: string;
  encrypted: boolean;
  /** Some of it is in another volume. */
  isSplit: boolean;
}

export interface Directory {
  items: Item[];
  isOpen: boolean;
  /** The names themselves are encrypted, and the password is not theirs. */
  isLocked: boolean;
  isSolid: boolean;
  complaints: string[];
  comment?: string | undefined;
}

const START_OF_ITEMS = '----------';
/** These store the time on the clock of whoever packed the file, and 7-Zip would take it for this machine's. */
const WITHOUT_ZONE = /^(cab|rar|arj)$/;

export async function readDirectory(source: Source, type: string, password: string | undefined): Promise<Directory> {
  const directory: Directory = { items: [], isOpen: false, isLocked: false, isSolid: type === 'cab', complaints: [] };
  const args = ['l', '-slt', `-t${type}`, passwordSwitch(password), ...(WITHOUT_ZONE.test(type) ? [] : ['-slmu'])];
  let fields = new Map<string, string>();
  let isInErrors = false;
  const endItem = () => {
    if (directory.isOpen && fields.has('Path')) directory.items.push(itemOf(fields));
    fields = new Map();
  };
  for await (const line of runSevenZip(source, args) as AsyncIterable<string>) {
    const [, name, value = ''] = /^([A-Z][\w ]*) = (.*)/s.exec(line) ?? [];
    if (name === 'Path') endItem();
    if (name === 'Solid' && value === '+') directory.isSolid = true;
    if (name) fields.set(name, value);
    else if (line.startsWith('{')) fields.set('Comment', line.slice(1));
    else if (line === START_OF_ITEMS) {
      // A disc image's is only a dump of its header.
      if (type !== 'iso' && type !== 'udf') directory.comment = fields.get('Comment');
      endItem();
      directory.isOpen = true;
    } else {
      directory.isLocked ||= line.includes('Cannot open encrypted archive');
      const complaint = complaintIn(line) ?? (isInErrors ? line : undefined);
      if (complaint) directory.complaints.push(complaint);
    }
    isInErrors = line === 'ERRORS:' || (isInErrors && !name && line !== '');
  }
  endItem();
  return directory;
}

function itemOf(fields: Map<string, string>): Item {
  const field = (name: string) => fields.get(name) || undefined;
  const target = field('Symbolic Link') ?? field('Hard Link');
  const isFolder = field('Folder') === '+' || /^[A-Z]*D[A-Z]*( |$)/.test(field('Attributes') ?? '');
  const isDevice = /^[bcps]/.test(field('Mode') ?? '');
  const [, day, time, zone = ''] = /^(\d{4}-\d\d-\d\d) ([\d:]{8})[.\d]*(Z?)/.exec(field('Modified') ?? '') ?? [];
  return {
    path: field('Path') ?? '',
    kind: target ? 'link' : isFolder ? 'folder' : isDevice ? 'device' : 'file',
    target,
    isHardLink: field('Hard Link') !== undefined,
    size: field('Size') === undefined ? undefined : Number(field('Size')),
    modified: day && `${day}T${time}${zone}`,
    method: field('Method') ?? '',
    encrypted: field('Encrypted') === '+',
    isSplit: field('Split Before') === '+' || field('Split After') === '+',
  };
}
