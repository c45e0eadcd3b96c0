/** The encoding that `<?xml …?>` names, if the bytes begin with that. */
export function declaredXmlEncoding(head: Buffer): string | undefined {
  return /^\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)/.exec(head.toString('latin1', 0, 200))?.[1];
}
