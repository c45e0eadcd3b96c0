// Stand-ins with the same measures, for the fonts that documents name most and a reader's machine may lack.
const STAND_INS = {
  Arial: 'Arimo',
  Calibri: 'Carlito',
  Cambria: 'Caladea',
  'Courier New': 'Cousine',
  'Times New Roman': 'Tinos',
};

const STYLES: Record<string, FontFaceDescriptors> = {
  Regular: {},
  Bold: { weight: 'bold' },
  Italic: { style: 'italic' },
  BoldItalic: { weight: 'bold', style: 'italic' },
};

/** A browser fetches only those that some text needs. */
export function loadFonts(folder: string, onLoad: () => void, signal: AbortSignal): void {
  const faces = Object.entries(STAND_INS).flatMap(([family, standIn]) =>
    Object.entries(STYLES).map(([style, descriptors]) => {
      const installed = `${family} ${style.replace('Regular', '').replace('dI', 'd I')}`.trim();
      return new FontFace(
        family,
        `local("${installed}"), url(${JSON.stringify(`${folder.replace(/\/$/, '')}/${standIn}-${style}.ttf`)})`,
        descriptors,
      );
    }),
  );
  for (const face of faces) document.fonts.add(face);
  document.fonts.addEventListener('loadingdone', onLoad, { signal });
  signal.addEventListener('abort', () => {
    for (const face of faces) document.fonts.delete(face);
  });
}
