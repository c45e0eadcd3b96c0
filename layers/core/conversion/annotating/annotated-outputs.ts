// Stands before the outputs, which then see nothing of a document but what the annotations have made of it.
import { Annotator } from '../../annotate/annotator.js';
import { PageMarks } from '../../annotate/page-marks.js';
import type { Redactor } from '../../annotate/redactor.js';
import { redactionFailed } from '../../annotate/seekers.js';
import { isSought, obstacleTo } from '../../model/annotation-options.js';
import type { Document, Section } from '../../model/document.js';
import { asFailure } from '../../model/errors.js';
import { picturesIn } from '../../model/tree.js';
import { viewWantsPages } from '../../model/view-layout.js';
import { isPageOutput } from '../../writers/pages/page-writers.js';
import { hasWriter, writers } from '../../writers/writers.js';
import type { Instructions } from '../instructions.js';
import { type Conversion, type Feed, Outputs } from '../outputs.js';
import { MarkedPages } from './marked-pages.js';
import { PictureVetting } from './picture-vetting.js';
import { Sighting } from './sighting.js';

export class AnnotatedOutputs implements Feed {
  readonly #annotator: Annotator;
  readonly #pages: MarkedPages | undefined;
  readonly #vetting: PictureVetting | undefined;
  readonly #redactor: Redactor | undefined;
  readonly #keepsDrawing: boolean;
  /** Started by the first piece that is done, since the metadata may have to lose what the text has lost. */
  #outputs: Outputs | undefined;
  #index = -1;

  constructor(
    private readonly document: Document,
    private readonly conversion: Conversion,
    { annotations, seekers }: Instructions,
  ) {
    const { settings, redactor, path = [] } = conversion;
    const { pages, warnings } = document;
    const own = annotations.filter((annotation) => !isSought(annotation) && `${annotation.member ?? []}` === `${path}`);
    const placed = own.filter((annotation) => {
      const obstacle = obstacleTo(annotation);
      if (obstacle)
        warnings.add(
          'annotation-not-applied',
          `annotations[${annotations.indexOf(annotation)}] is not applied: ${obstacle}.`,
        );
      return !obstacle;
    });
    const marks =
      pages &&
      new PageMarks(
        placed.filter(({ box }) => box),
        settings.outputs.includes('pdf'),
        redactor,
      );
    const sighting = redactor?.seeks ? new Sighting(redactor, settings) : undefined;
    this.#redactor = redactor;
    this.#annotator = new Annotator({
      annotations,
      placed,
      seekers,
      redactor,
      pageMarks: marks,
      limits: settings.limits,
      warnings,
    });
    this.#pages = pages && marks && new MarkedPages(pages, { marks, sighting, settings, warnings });
    this.#vetting = redactor && new PictureVetting({ pages: this.#pages, marks, sighting, settings, warnings });
    this.#keepsDrawing = annotations.every(({ type }) => type === 'highlight' || type === 'insert');
  }

  async add(section: Section): Promise<void> {
    let done: Section[];
    try {
      done = this.#annotator.add(section);
    } catch (error) {
      // After any other failure what was read is kept, but this piece may not have been searched.
      const { code, message } = asFailure(error);
      throw this.#redactor && code !== 'redaction-failed' ? redactionFailed(message) : error;
    }
    await this.#pass(done);
  }

  async finish(): ReturnType<Outputs['finish']> {
    await this.#pass(this.#annotator.finish());
    return (await this.#started()).finish();
  }

  async release(): Promise<void> {
    await this.#outputs?.release();
  }

  async #pass(sections: Section[]): Promise<void> {
    for (const section of sections) {
      if (!section.continues) this.#index++;
      if (this.#vetting && this.#showsPictures && !section.member) await this.#vetting.apply(section, this.#index);
      else if (this.#vetting) for (const picture of picturesIn(section.blocks)) delete picture.load;
      await (await this.#started()).add(section);
    }
  }

  /** Where none is shown, none need be checked, nor missed. */
  get #showsPictures(): boolean {
    const { settings, file } = this.conversion;
    const { outputs, pictures, prepared, view } = settings;
    const isTypeset = !this.document.pages && (outputs.some(isPageOutput) || viewWantsPages(settings, file.format));
    const hasPictures = (output: (typeof outputs)[number]) =>
      output === 'mhtml' ||
      (output === 'view' && (!this.document.pages || view.layout === 'flow')) ||
      (hasWriter(output) && writers[output].showsPictures);
    return isTypeset || (pictures !== 'omit' && (prepared?.recordBody === 'html' || outputs.some(hasPictures)));
  }

  async #started(): Promise<Outputs> {
    const { metadata, warnings, drawing } = this.document;
    this.#outputs ??= await Outputs.start(
      {
        metadata: this.#redactor?.metadata(metadata) ?? metadata,
        warnings,
        sections: [],
        pages: this.#pages,
        ...(drawing && this.#keepsDrawing && { drawing }),
      },
      this.#redactor ? withOptionsRedacted(this.conversion, this.#redactor) : this.conversion,
    );
    return this.#outputs;
  }
}

/** The options that writers copy into their outputs. */
function withOptionsRedacted(conversion: Conversion, redactor: Redactor): Conversion {
  const { settings, instructions } = conversion;
  const clean = <Group extends object>(group: Group): Group => ({
    ...group,
    ...Object.fromEntries(
      Object.entries(group).flatMap(([name, value]) =>
        typeof value === 'string' ? [[name, redactor.markup(value)]] : [],
      ),
    ),
  });
  const { data, structure, layout, ...view } = settings.view;
  const templates = Object.entries(instructions?.templates ?? {}).map(([kind, template]) => [kind, clean(template)]);
  return {
    ...conversion,
    settings: {
      ...settings,
      revisionMarkup: clean(settings.revisionMarkup),
      hiddenText: clean(settings.hiddenText),
      view: { ...redactor.values(view), structure, layout, data: data && redactor.fields(data) },
    },
    instructions: instructions && { ...instructions, templates: Object.fromEntries(templates) },
  };
}
