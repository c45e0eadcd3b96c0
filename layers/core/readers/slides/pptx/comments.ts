import { child, elements, textIn, type XmlElement } from '../../../bytes/xml.js';
import { paragraphsOf } from '../../../model/building.js';
import type { Comment } from '../../../model/document.js';
import { isoDate } from '../../../model/metadata.js';
import { commentBlock } from '../../flow/side-text.js';
import { readTextBody } from '../../office/drawing/text-body.js';
import { Theme } from '../../office/drawing/theme.js';
import type { OfficePart } from '../../office/office-file.js';

type Authors = ReadonlyMap<string | undefined, string | undefined>;

/** Old comments and threaded ones each have a list of their own. */
export async function commentAuthors(presentation: OfficePart): Promise<Authors> {
  const lists = [await presentation.related('commentAuthors'), await presentation.related('authors')];
  return new Map(lists.flatMap((list) => elements(list)).map(({ attributes }) => [attributes.id, attributes.name]));
}

export async function readComments(slide: OfficePart, authors: Authors): Promise<Comment[]> {
  const withReplies = (comment: XmlElement): Comment[] => {
    const { authorId, dt, created } = comment.attributes;
    const body = child(comment, 'p188:txBody');
    const blocks = body
      ? readTextBody(body, { part: slide, theme: new Theme() })
      : paragraphsOf(textIn(child(comment, 'p:text')));
    const own = commentBlock({ author: authors.get(authorId), date: isoDate(dt ?? created) }, blocks);
    return [own, ...elements(child(comment, 'p188:replyLst')).flatMap(withReplies)];
  };
  const comments: Comment[][] = [];
  for (const name of slide.relationships.parts('comments'))
    comments.push(elements(await slide.file.xml(name)).flatMap(withReplies));
  return comments.flat();
}
