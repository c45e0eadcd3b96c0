import { paragraphsOf } from '../../model/building.js';
import type { Comment } from '../../model/document.js';
import { commentBlock } from '../flow/side-text.js';

/** Excel begins a note's text with its author's name, which would then be there twice. */
export function cellComment(
  cell: string | undefined,
  author: string | undefined,
  text: string,
  date?: string,
): Comment {
  const own = author && text.startsWith(`${author}:`) ? text.slice(author.length + 1) : text;
  return commentBlock({ author, date, cell }, paragraphsOf(own));
}
