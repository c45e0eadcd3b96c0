// Frames and shapes, in a text, on a sheet or on a slide.
import { child, elements, textIn, type XmlElement } from '../../bytes/xml.js';
import type { Block, Box, Picture, Run } from '../../model/document.js';
import { withoutBlanks } from '../../model/metadata.js';
import { pointsOf } from '../../model/units.js';
import { formulaRun } from '../math/runs.js';
import type { Shape, ShapeRole } from '../slides/shapes.js';
import { checkBox } from '../word/fields.js';
import { chartBlocks } from './charts.js';
import type { Odf } from './file.js';
import type { Surroundings } from './story.js';
import { fillOf } from './styles.js';

/** In a text, `runs` go into the line and `blocks` after the paragraph. */
export interface Drawn extends Shape {
  runs: Run[];
}

type TextReader = (content: XmlElement[], odf: Odf, around?: Surroundings) => Block[];

const ROLES = new Map<string | undefined, ShapeRole>([
  ['title', 'title'],
  ['header', 'header'],
  ['footer', 'footer'],
  ['date-time', 'footer'],
  ['page-number', 'slide-number'],
]);
const OBJECTS = /^draw:(object|object-ole|plugin)$/;

export function isDrawing({ name }: XmlElement): boolean {
  return name.startsWith('draw:');
}

export function noteControls(forms: XmlElement, odf: Odf): void {
  for (const element of elements(forms)) {
    const id = element.attributes['xml:id'] ?? element.attributes['form:id'];
    if (id) odf.controls.set(id, element);
    else noteControls(element, odf);
  }
}

function controlText(control: XmlElement | undefined): string {
  const {
    'form:label': label = '',
    'form:current-value': current,
    'form:value': value,
    ...more
  } = control?.attributes ?? {};
  if (control?.name === 'form:password') return '';
  if (control?.name === 'form:checkbox' || control?.name === 'form:radio') {
    return `${checkBox(more['form:current-state'] === 'checked' || more['form:current-selected'] === 'true')} ${label}`;
  }
  const chosen = elements(control, 'form:option').find(
    ({ attributes }) => attributes['form:current-selected'] === 'true',
  );
  return current ?? chosen?.attributes['form:label'] ?? (label || value) ?? '';
}

function boxOf({ attributes }: XmlElement): Box | undefined {
  const [width, height] = [pointsOf(attributes['svg:width']), pointsOf(attributes['svg:height'])];
  // A turned shape has its place in its transformation.
  const [, left, top] = /translate\s*\(\s*([^\s,]+)[\s,]+([^\s)]+)/.exec(attributes['draw:transform'] ?? '') ?? [];
  const [x = 0, y = 0] = [pointsOf(attributes['svg:x'] ?? left), pointsOf(attributes['svg:y'] ?? top)];
  return width === undefined || height === undefined ? undefined : { x, y, width, height };
}

/** Groups are taken apart. */
export function readDrawing(shape: XmlElement, odf: Odf, blocksOf: TextReader): Drawn[] {
  const { name, attributes } = shape;
  if (name === 'draw:g' || name === 'draw:a')
    return elements(shape)
      .filter(isDrawing)
      .flatMap((inner) => readDrawing(inner, odf, blocksOf));
  const box = boxOf(shape);
  if (name === 'draw:control')
    return [{ box, blocks: [], runs: [{ text: controlText(odf.controls.get(attributes['draw:control'])) }] }];
  if (attributes['presentation:placeholder'] === 'true') return [];

  // A frame holds forms of one thing, the best first. OpenOffice 1 has no frames.
  const forms = name === 'draw:frame' ? elements(shape) : [shape];
  const images = forms.filter((form) => form.name === 'draw:image');
  const image =
    images.find(({ attributes: own }) => /png|jpe?g|gif/.test(own['draw:mime-type'] ?? own['loext:mime-type'] ?? '')) ??
    images[0];
  const description = textIn(child(shape, 'svg:desc')).trim() || textIn(child(shape, 'svg:title')).trim();
  const picture: Picture | undefined =
    image && withoutBlanks({ description, width: box?.width, height: box?.height, ...odf.objects.picture(image) });
  const object = forms.find((form) => OBJECTS.test(form.name));
  const content = object && odf.objects.content(object, attributes['draw:name'], picture);
  if (content) {
    return [
      'formula' in content
        ? { box, runs: [formulaRun(content.formula)], blocks: [] }
        : { box, runs: [], blocks: chartBlocks(content.chart, odf.warnings) },
    ];
  }
  const role = ROLES.get(attributes['presentation:class']);
  const table = forms.find((form) => form.name === 'table:table');
  const text = table
    ? [table]
    : forms
        .flatMap((form) => elements(form))
        .filter((one) => one.name.startsWith('text:') || one.name.endsWith(':table') || isDrawing(one));
  const blocks = blocksOf(
    text.filter((one) => !/^draw:(enhanced|glue|image-map|contour|param)/.test(one.name)),
    odf,
    surroundingsOf(shape, odf, role),
  );
  return [{ box, role, blocks, runs: picture && !table ? [{ text: '', picture }] : [] }];
}

function surroundingsOf({ attributes }: XmlElement, { styles }: Odf, role: ShapeRole | undefined): Surroundings {
  const ofSlide = attributes['presentation:style-name'];
  const [family, name] = ofSlide ? ['presentation', ofSlide] : ['graphic', attributes['draw:style-name']];
  const graphic = styles.properties(family, name, 'graphic');
  const fill = fillOf(graphic['draw:fill'] === 'solid' ? graphic['draw:fill-color'] : undefined);
  const { background: _, ...style } = styles.text(styles.text({}, 'paragraph', ''), family, name);
  return {
    style,
    format: { ...(fill && { background: fill }), ...(role === 'title' && { outlineLevel: 0 }) },
    listStyle: styles.listStyleOf(family, name),
  };
}

/** Outside a text, a picture or an equation is a block like any other. */
export function asShape({ runs, blocks, ...place }: Drawn): Shape[] {
  const own = runs.flatMap((run): Block[] =>
    run.picture
      ? [{ type: 'image', picture: run.picture }]
      : run.text.trim()
        ? [{ type: 'paragraph', runs: [run] }]
        : [],
  );
  return own.length + blocks.length > 0 ? [{ ...place, blocks: [...own, ...blocks] }] : [];
}
