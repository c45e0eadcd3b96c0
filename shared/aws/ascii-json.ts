/** JSON in ASCII alone. SQS refuses U+FFFE and U+FFFF, and a key or a member's name may hold anything. */
export function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
