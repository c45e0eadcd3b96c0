// Pictures and embedded objects, which lie in the package or, in a flat file, in the XML itself.
import { posix } from 'node:path';
import { isCompoundFile, openCompoundFile } from '../../bytes/compound-file.js';
import { child, descendants, elements, textIn, type XmlElement } from '../../bytes/xml.js';
import type { Picture } from '../../model/document.js';
import type { Formula } from '../../model/formula.js';
import type { Warnings } from '../../model/warnings.js';
import { equationOfObject } from '../math/equation-editor.js';
import { fromMathml } from '../math/mathml.js';
import type { EmbeddedObject } from '../office/embedded.js';
import { warnOfMissingPicture } from '../office/notices.js';
import type { OdfPackage } from './package.js';
import { flatDocument, packedFolder } from './repacking.js';

/** What an object puts into the text. Any other kind becomes a child. */
export type ObjectContent = { formula: Formula } | { chart: XmlElement };

const OLE_OBJECT = 'application/vnd.sun.star.oleobject';

export class OdfObjects {
  readonly embedded = new Map<unknown, EmbeddedObject>();
  readonly #readAhead = new Map<string, ObjectContent | undefined>();

  constructor(
    private readonly pack: OdfPackage | undefined,
    private readonly warnings: Warnings,
  ) {}

  /** Charts and equations, so that reading a paragraph never waits. */
  async readAhead(): Promise<void> {
    const { pack } = this;
    for (const name of pack?.names ?? []) {
      const folder = /^([^/]+)\/content\.xml$/.exec(name)?.[1];
      if (pack && folder && /chart|formula|math|^$/.test(pack.mediaTypeOf(`${folder}/`))) {
        this.#readAhead.set(folder, contentOf(await pack.xml(name)));
      } else if (pack?.mediaTypeOf(name) === OLE_OBJECT) {
        // Damage is reported when the object is taken out.
        const bytes = await pack.bytes(name).catch(() => undefined);
        const formula =
          bytes && isCompoundFile(bytes) ? await equationOfObject(await openCompoundFile(bytes)) : undefined;
        this.#readAhead.set(name, formula && { formula });
      }
    }
  }

  /** Of a `draw:image`. */
  picture(image: XmlElement): Pick<Picture, 'load' | 'link'> {
    const { pack } = this;
    const [data, path] = [child(image, 'office:binary-data'), this.#pathOf(image)];
    if (data) return { load: async () => Buffer.from(textIn(data), 'base64') };
    if (pack?.has(path)) return { load: () => pack.bytes(path) };
    if (/^(\w+:|\.\.\/|\/)/.test(path)) return { link: image.attributes['xlink:href'] };
    if (path) warnOfMissingPicture(this.warnings);
    return {};
  }

  /** Of a `draw:object`, `draw:object-ole` or `draw:plugin`. */
  content(object: XmlElement, name: string | undefined, preview: Picture | undefined): ObjectContent | undefined {
    const { pack } = this;
    const [inside] = elements(object).filter((one) => /^(office:(document|binary-data)|math:math)$/.test(one.name));
    const path = this.#pathOf(object);
    const content = inside ? contentOf(inside) : this.#readAhead.get(path);
    if (content) return content;
    const load = async () => {
      if (inside)
        return inside.name === 'office:document' ? flatDocument(inside) : Buffer.from(textIn(inside), 'base64');
      return pack?.has(path) ? pack.bytes(path) : pack && packedFolder(pack, path);
    };
    const isInPackage = pack?.has(path) || pack?.has(`${path}/content.xml`);
    const ownName =
      object.name === 'draw:plugin'
        ? posix.basename(path)
        : name || posix.basename(path) || `object${this.embedded.size + 1}`;
    if (inside || isInPackage) this.embedded.set(inside ?? path, { name: ownName, preview, load });
    return undefined;
  }

  #pathOf({ attributes }: XmlElement): string {
    const path = (attributes['xlink:href'] ?? '').replace(/^#?(\.\/)?|\/$/g, '');
    try {
      return this.pack?.has(path) ? path : decodeURIComponent(path);
    } catch {
      return path;
    }
  }
}

function contentOf(root: XmlElement | undefined): ObjectContent | undefined {
  if (root?.name === 'math:math' || root?.name === 'math') return { formula: fromMathml(root) };
  const body = child(root, 'office:body');
  const [chart] = child(body, 'office:chart') || child(body, 'chart:chart') ? descendants(body, 'chart:chart') : [];
  return chart && { chart };
}
