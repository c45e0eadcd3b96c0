// fontconfig's rules for LibreOffice. With those of its build, every font that it lacks is drawn with serifs.

const STAND_INS: Record<string, string[]> = {
  // biome-ignore format: a list
  'Liberation Sans': [
    'sans-serif', 'Arial', 'Arial Narrow', 'Arial Unicode MS', 'Arial Black', 'Helvetica', 'Helvetica Neue', 'Aptos', 'Aptos Display',
    'Segoe UI', 'Tahoma', 'Trebuchet MS', 'Century Gothic', 'Franklin Gothic Book', 'MS Sans Serif', 'Microsoft Sans Serif', 'Albany',
    'Roboto', 'Open Sans', 'Lato',
  ],
  Carlito: ['Calibri', 'Calibri Light', 'Aptos Narrow', 'Candara', 'Corbel', 'Gill Sans MT'],
  'DejaVu Sans': ['Verdana', 'Lucida Sans', 'Lucida Sans Unicode', 'Lucida Grande'],
  Caladea: ['Cambria', 'Georgia', 'Constantia'],
  'Liberation Serif': ['serif', 'Times New Roman', 'Times', 'Thorndale'],
  'Liberation Mono': [
    'monospace',
    'Courier New',
    'Courier',
    'Consolas',
    'Lucida Console',
    'Menlo',
    'Monaco',
    'Cumberland',
  ],
};

export function fontRules(folder: string): string {
  const aliases = Object.entries(STAND_INS).flatMap(([standIn, families]) =>
    families.map(
      (family) =>
        `<alias binding="same"><family>${family}</family><accept><family>${standIn}</family></accept></alias>`,
    ),
  );
  return `<?xml version="1.0"?><fontconfig><dir>${folder}</dir><cachedir>/tmp</cachedir>${aliases.join('')}</fontconfig>`;
}
