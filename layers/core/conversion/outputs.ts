import { RevisionMarks } from '../annotate/revision-marks.js';
import type { Document, Section } from '../model/document.js';
import { TextLayout } from '../model/offsets.js';
import type { OutputName, Settings } from '../model/options.js';
import { Warnings } from '../model/warnings.js';
import { isPageOutput, warnOfLostPages } from '../writers/pages/page-writers.js';
import { type CreateFile, hasWriter, type Writing, writers } from '../writers/writers.js';
import type { KnownFile } from './contents.js';
import { type Destination, MeasuredSink } from './destination.js';
import type { Hooks } from './hooks.js';
import type { PageOutputs } from './page-outputs.js';
import { PicturePublisher } from './pictures.js';
import type { RecordBody } from './record-body.js';
import type { Report, WrittenFile } from './report.js';

export interface Conversion {
  file: KnownFile;
  settings: Settings;
  destination: Destination;
  hooks: Hooks;
}

/** Feeds one document to all its writers in a single pass. */
export class Outputs {
  readonly #layout = new TextLayout();
  readonly #writings: Writing[] = [];
  readonly #files: { output: OutputName; close(): Promise<WrittenFile> }[] = [];
  #pages: PageOutputs | undefined;
  #body: RecordBody | undefined;

  private constructor(
    private readonly destination: Destination,
    private readonly pictures: PicturePublisher | undefined,
    private readonly revisions: RevisionMarks | undefined,
  ) {}

  static async start(document: Document, conversion: Conversion): Promise<Outputs> {
    const { settings, destination, hooks } = conversion;
    const showsPictures = settings.outputs.some((output) => hasWriter(output) && writers[output].showsPictures);
    const mode = showsPictures ? settings.pictures : 'omit';
    const outputs = new Outputs(
      destination,
      mode === 'omit' ? undefined : new PicturePublisher(destination, mode, document.warnings, hooks),
      settings.revisions === 'show' ? new RevisionMarks(settings.revisionMarkup) : undefined,
    );
    for (const output of settings.outputs) {
      if (!hasWriter(output)) continue;
      const { write } = await writers[output].load();
      outputs.#writings.push(write(document, outputs.#filesOf(output), settings));
    }
    if (settings.prepared?.recordBody) outputs.#body = await outputs.#startBody(document, conversion);
    if (settings.outputs.some(isPageOutput)) {
      try {
        const { PageOutputs } = await import('./page-outputs.js');
        outputs.#pages = await PageOutputs.start(document, conversion, (output) => outputs.#filesOf(output));
      } catch (error) {
        // An engine that does not load on this machine must not cost the text.
        warnOfLostPages(document.warnings, settings, 0, error);
      }
    }
    return outputs;
  }

  async add(section: Section): Promise<void> {
    this.revisions?.apply(section.blocks);
    await this.#body?.add(section);
    await this.pictures?.publish(section.blocks);
    const placed = this.#layout.place(section);
    for (const writing of this.#writings) await writing.section?.(placed);
    await this.#pages?.add(section);
  }

  async finish(): Promise<Pick<Report, 'pages' | 'files' | 'resources' | 'rendering'>> {
    const { text, pages } = this.#layout.finish();
    for (const writing of this.#writings) await writing.end(text);
    await this.#body?.finish();
    const rendering = await this.#pages?.finish();
    const files: Report['files'] = {};
    for (const { output, close } of this.#files) {
      files[output] ??= [];
      files[output].push(await close());
    }
    return { pages, files, resources: this.pictures?.files ?? [], ...(rendering && { rendering }) };
  }

  async #startBody({ warnings }: Document, { settings, destination, hooks }: Conversion): Promise<RecordBody> {
    const { RecordBody } = await import('./record-body.js');
    const wantsHtml = settings.prepared?.recordBody === 'html';
    // A damaged picture is told of once.
    const pictures = new PicturePublisher(destination, 'embed', this.pictures ? new Warnings() : warnings, hooks);
    const file = this.#filesOf('record')('body.jsonl', 'application/x-ndjson');
    return new RecordBody(file, wantsHtml, wantsHtml && settings.pictures !== 'omit' ? pictures : undefined);
  }

  #filesOf(output: OutputName): CreateFile {
    return (name, mediaType, page) => {
      const sink = new MeasuredSink(this.destination.file(name, { mediaType, output }));
      let closing: Promise<WrittenFile> | undefined;
      const close = () => {
        closing ??= sink.close().then((measures) => ({ name, mediaType, ...measures, ...(page && { page }) }));
        return closing;
      };
      this.#files.push({ output, close });
      return { write: (content) => sink.write(content), close: async () => void (await close()) };
    };
  }
}
