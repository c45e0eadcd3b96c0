const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]|[\0-\x08\x0b\x0e-\x1f\x7f]/g, (character) => ENTITIES[character] ?? '\ufffd');
}

export type Attributes = Record<string, string | number | false | undefined>;

export function startTag(name: string, attributes: Attributes = {}): string {
  let written = '';
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) written += ` ${key}="${escapeHtml(String(value))}"`;
  }
  return `<${name}${written}>`;
}

/** `content` is markup already. */
export function element(name: string, attributes: Attributes, content: string): string {
  return `${startTag(name, attributes)}${content}</${name}>`;
}
