import { RevisionMarks } from '../annotate/revision-marks.js';
import type { Document, Section } from '../model/document.js';
import { TextLayout } from '../model/offsets.js';
import type { OutputName, Settings } from '../model/options.js';
import { type Writing, writers } from '../writers/writers.js';
import { type Destination, MeasuredSink } from './destination.js';
import type { Hooks } from './hooks.js';
import { PicturePublisher } from './pictures.js';
import type { Report } from './report.js';

/** Feeds one document to all its writers in a single pass. */
export class Outputs {
  readonly #layout = new TextLayout();
  readonly #writings: Writing[] = [];
  readonly #open: { output: OutputName; name: string; mediaType: string; sink: MeasuredSink }[] = [];

  private constructor(
    private readonly pictures: PicturePublisher | undefined,
    private readonly revisions: RevisionMarks | undefined,
  ) {}

  static async start(
    document: Document,
    settings: Settings,
    destination: Destination,
    hooks: Hooks = {},
  ): Promise<Outputs> {
    const mode = settings.outputs.some((output) => writers[output].showsPictures) ? settings.pictures : 'omit';
    const outputs = new Outputs(
      mode === 'omit' ? undefined : new PicturePublisher(destination, mode, document.warnings, hooks),
      settings.revisions === 'show' ? new RevisionMarks(settings.revisionMarkup) : undefined,
    );
    for (const output of settings.outputs) {
      const { write } = await writers[output].load();
      const createFile = (name: string, mediaType: string) => {
        const sink = new MeasuredSink(destination.file(name, { mediaType, output }));
        outputs.#open.push({ output, name, mediaType, sink });
        return sink;
      };
      outputs.#writings.push(write(document, createFile, settings));
    }
    return outputs;
  }

  async add(section: Section): Promise<void> {
    this.revisions?.apply(section.blocks);
    await this.pictures?.publish(section.blocks);
    const placed = this.#layout.place(section);
    for (const writing of this.#writings) await writing.section?.(placed);
  }

  async finish(): Promise<Pick<Report, 'pages' | 'files' | 'resources'>> {
    const { text, pages } = this.#layout.finish();
    for (const writing of this.#writings) await writing.end(text);
    const files: Report['files'] = {};
    for (const { output, name, mediaType, sink } of this.#open) {
      files[output] ??= [];
      files[output].push({ name, mediaType, ...(await sink.close()) });
    }
    return { pages, files, resources: this.pictures?.files ?? [] };
  }
}
