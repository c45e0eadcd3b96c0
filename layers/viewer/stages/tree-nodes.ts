// The entries of an archive, as folders and files.
import type { Part } from '../../core/model/view-format.js';
import { cellOf, type SheetCell } from '../source/cells.js';
import type { Entry } from '../source/part-store.js';

export interface TreeNode {
  /** Its row in the listing. A folder that only its files' paths speak of has a negative one. */
  id: number;
  name: string;
  path: string;
  level: number;
  parent: TreeNode | undefined;
  children?: TreeNode[];
  isOpen: boolean;
  /** Its name, size, date and remark, as the listing has them. */
  cells: (SheetCell | undefined)[];
  child?: number | undefined;
}

const REMARK = 3;
/** A longer listing begins with its folders closed. */
const MOST_ENTRIES_OPEN = 300;

export class TreeNodes {
  readonly #root: TreeNode = {
    id: 0,
    name: '',
    path: '',
    level: 0,
    parent: undefined,
    children: [],
    isOpen: true,
    cells: [],
  };
  readonly #folders = new Map<string, TreeNode>();
  /** In the order of the text. */
  readonly listed: TreeNode[] = [];

  constructor(private readonly rows: number) {}

  add(entry: Entry, part: Part): void {
    for (const [row, stored, child] of part.rows ?? []) {
      if (row === 0) continue;
      const cells: TreeNode['cells'] = [];
      for (const cell of stored) cells[cell[0]] = cellOf(row, cell, entry, part);
      const path = cells[0]?.text ?? '';
      const steps = path.split('/').filter(Boolean);
      const isFolder = !child && steps.length > 0 && (path.endsWith('/') || cells[REMARK]?.text === 'folder');
      const node = isFolder
        ? this.#folder(steps)
        : this.#newNode(steps.at(-1) ?? path, this.#folder(steps.slice(0, -1)));
      this.listed.push(Object.assign(node, { id: row, path, cells, child }));
    }
  }

  /** Those whose folders are all open, from the top. */
  inSight(): TreeNode[] {
    const nodes: TreeNode[] = [];
    const waiting = [...(this.#root.children ?? [])].reverse();
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      nodes.push(node);
      for (const inner of (node.isOpen && node.children?.toReversed()) || []) waiting.push(inner);
    }
    return nodes;
  }

  #folder(steps: string[]): TreeNode {
    let folder = this.#root;
    let path = '';
    for (const step of steps) {
      path += `${step}/`;
      const parent = folder;
      folder =
        this.#folders.get(path) ??
        Object.assign(this.#newNode(step, parent), { id: -this.#folders.size - 1, path, children: [] });
      this.#folders.set(path, folder);
    }
    return folder;
  }

  #newNode(name: string, parent: TreeNode): TreeNode {
    const node = {
      id: 0,
      name,
      path: name,
      level: parent.level + 1,
      parent,
      isOpen: this.rows <= MOST_ENTRIES_OPEN,
      cells: [],
    };
    parent.children?.push(node);
    return node;
  }
}
