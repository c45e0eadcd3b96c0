// What html, xhtml and mhtml share: a body, put into one file or into a file for each page.
import type { Block, Document } from '../../model/document.js';
import type { PlacedSection } from '../../model/offsets.js';
import type { Settings } from '../../model/options.js';
import { Backlog } from '../backlog.js';
import { TemplateParts } from '../templates/template.js';
import type { Means, Writing } from '../writers.js';
import { Contents } from './contents.js';
import { FixedBody } from './fixed-body.js';
import { type Body, FlowBody } from './flow-body.js';
import { hasHiddenText, hiddenTextCss, toggleHtml } from './hidden-text.js';
import { pageFrame } from './page.js';
import { PageFiles } from './page-files.js';
import { NAVIGATION_CSS, PLACED_CSS } from './stylesheet.js';

export interface HtmlFile {
  write(html: string): Promise<void>;
  close(): Promise<void>;
}

export interface Flavour {
  extension: string;
  /** For the page's content policy. */
  pictureSources?: string;
  open(name: string, page?: number): HtmlFile;
}

const FIELD = '<p><b>$NAME:</b> $CONTENT</p>';

export function htmlWriting(document: Document, settings: Settings, means: Means, flavour: Flavour): Writing {
  const { metadata, pages, warnings } = document;
  const { hiddenText, html: options } = settings;
  const template = new TemplateParts(means.templates.html, metadata, FIELD);
  const contents = options.contents ? new Contents() : undefined;
  const pageFiles = options.pageFiles ? new PageFiles(flavour) : undefined;
  const before = (block: Block, piece: PlacedSection) =>
    block.type === 'heading'
      ? (block.level === 1 ? template.takeFirstHeadingStart() : '') + (contents?.add(block, piece) ?? '')
      : '';
  const isFixed = options.layout !== 'flow' && pages && settings.pictures !== 'omit';
  const body: Body = isFixed
    ? new FixedBody({ pages, warnings, settings, publish: means.publishPicture }, before)
    : new FlowBody(before, options.layout !== 'flow');

  // The table of contents, and links to later files, are known only at the end.
  const backlog = contents || pageFiles ? new Backlog<number>() : undefined;
  const css =
    hiddenTextCss(hiddenText) + (backlog ? NAVIGATION_CSS : '') + (options.layout === 'flow' ? '' : PLACED_CSS);
  const frame = pageFrame(metadata, template, css, flavour.pictureSources);
  const main = flavour.open(`document.${flavour.extension}`);
  let start = frame.start;
  let toggle = '';
  const writeMain = (html: string) => {
    const whole = start + html;
    start = '';
    return main.write(whole);
  };
  const take = async (index: number, html: string) => {
    if (hiddenText.toggle && !toggle && hasHiddenText(html)) toggle = toggleHtml(hiddenText);
    pageFiles?.note(index, html);
    await (backlog ? backlog.add(index, html) : writeMain(html));
  };

  return {
    async section(piece) {
      for (const [index, html] of body.add(piece)) await take(index, html);
    },
    async end(_rest, allPages) {
      for await (const [index, html] of body.finish()) await take(index, html);
      if (pageFiles && backlog && allPages.length > 1) {
        await writeMain(pageFiles.index(allPages, contents?.html() ?? ''));
        await pageFiles.write(backlog.replay(), allPages, { ...frame, end: toggle + frame.end });
        toggle = '';
      } else if (backlog) {
        await writeMain(contents?.html() ?? '');
        for await (const [, html] of backlog.replay()) await writeMain(html);
      }
      await writeMain(template.takeFirstHeadingStart() + toggle + frame.end);
    },
    release: async () => backlog?.release(),
  };
}
