// A template in KeyView's form, filled for one document.
import type { Metadata } from '../../model/metadata.js';
import { xmlAttribute } from '../xml-markup.js';
import { otherFields, type SummaryField, standardFields } from './summary.js';

export const TEMPLATE_KEYS = ['szMainTop', 'szMainBottom', 'szFirstH1Start', 'szUserSummary'] as const;

export type Template = Partial<Record<(typeof TEMPLATE_KEYS)[number], string>> & {
  /** Its top and bottom are the root element, or the whole page, in place of our own. */
  isFrame: boolean;
};

export type Templates = Partial<Record<'html' | 'xml', Template>>;

/** For one document. */
export class TemplateParts {
  readonly top: string;
  readonly bottom: string;
  readonly isFrame: boolean;
  #atFirstHeading: string;

  /** `usualField` stands in for a missing szUserSummary. */
  constructor(template: Template | undefined, metadata: Metadata, usualField: string) {
    const fill = (markup = '') => markup && filled(markup, metadata, template?.szUserSummary ?? usualField);
    this.top = fill(template?.szMainTop);
    this.bottom = fill(template?.szMainBottom);
    this.#atFirstHeading = fill(template?.szFirstH1Start);
    this.isFrame = template?.isFrame ?? false;
  }

  /** Only once. Where there is no heading of level 1, ask at the end, so that it is not lost. */
  takeFirstHeadingStart(): string {
    const markup = this.#atFirstHeading;
    this.#atFirstHeading = '';
    return markup;
  }
}

/** In one pass, so that a token in a document's own metadata stays text. */
function filled(markup: string, metadata: Metadata, fieldMarkup: string): string {
  const listed = (fields: (SummaryField | undefined)[]) =>
    fields
      .filter((field) => field !== undefined)
      .map(({ name, content }) =>
        fieldMarkup.replace(/\$(NAME|CONTENT)/g, (_, token) => xmlAttribute(token === 'NAME' ? name : content)),
      )
      .join('\n');
  const standard = standardFields(metadata);
  return markup.replace(/\$(USERSUMMARY|SUMMARY(\d\d?)?)/g, (_, token: string, number?: string) => {
    if (number) return xmlAttribute([...standard, ...otherFields(metadata)][Number(number)]?.content ?? '');
    return listed(token === 'SUMMARY' ? standard : otherFields(metadata));
  });
}
