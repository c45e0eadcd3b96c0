/** Strokes on a grid of 20. */
const PATHS = {
  blank: '',
  sidebar: 'M3 4h14v12H3zM8 4v12',
  back: 'M16 10H4M9 5l-5 5 5 5',
  up: 'M5 12.5l5-5 5 5',
  down: 'M5 7.5l5 5 5-5',
  twisty: 'M8 6l4 4-4 4',
  minus: 'M4.5 10h11',
  plus: 'M4.5 10h11M10 4.5v11',
  rotate: 'M16 10a6 6 0 1 1-2-4.5L16 7M16 3v4h-4',
  search: 'M14 9A5 5 0 1 1 4 9a5 5 0 0 1 10 0zM12.7 12.7L17 17',
  highlight: 'M7 11l6-7.5 3.5 3-6.5 7.5zM7 11l-1.5 3.5L10 14M3 17.5h9',
  note: 'M3.5 4h13v9.5H9.5l-3.5 3v-3H3.5zM6.5 7.3h7M6.5 10.2h4.5',
  redact: 'M3 4h14M3 16h9M3 8h14v4H3zM3 9.3h14M3 10.7h14',
  eye: 'M2 10s3-5.5 8-5.5S18 10 18 10s-3 5.5-8 5.5S2 10 2 10zM12.2 10a2.2 2.2 0 1 1-4.4 0 2.2 2.2 0 0 1 4.4 0z',
  notes: 'M3 3.5h14v8H3zM3 14.5h14M3 17.5h8',
  link: 'M8 12l4-4M9.5 6l1.5-1.5a3.2 3.2 0 0 1 4.5 4.5L14 10.5M10.5 14L9 15.5A3.2 3.2 0 0 1 4.5 11L6 9.5',
  print: 'M6 7V3h8v4M6 14H3V7h14v7h-3M6 11.5h8V17H6z',
  info: 'M17.5 10a7.5 7.5 0 1 1-15 0 7.5 7.5 0 0 1 15 0zM10 9.3V14M10 6.2v.3',
  more: 'M10 3.8v1M10 9.5v1M10 15.2v1',
  close: 'M5 5l10 10M15 5L5 15',
  delete: 'M4 6h12M8 6V3.5h4V6M5.5 6l.7 10.5h7.6L14.5 6',
  file: 'M5 2.5h6.5L15.5 6.5v11H5zM11.5 2.5v4h4',
  folder: 'M2.5 4.5h5l2 2h8v9.5h-15z',
};

export type IconName = keyof typeof PATHS;

const SVG = 'http://www.w3.org/2000/svg';

export function icon(name: IconName): SVGElement {
  const [svg, path] = [document.createElementNS(SVG, 'svg'), document.createElementNS(SVG, 'path')];
  for (const [key, value] of Object.entries({
    viewBox: '0 0 20 20',
    'aria-hidden': 'true',
    class: `dm-icon dm-icon-${name}`,
  }))
    svg.setAttribute(key, value);
  path.setAttribute('d', PATHS[name]);
  svg.append(path);
  return svg;
}
