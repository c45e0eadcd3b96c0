import { locked } from '../../model/errors.js';

/** Excel and PowerPoint encrypt a file that is only write-protected with these, and open it without asking. */
const BUILT_IN_PASSWORDS = ['VelvetSweatshop', '/01Hannes Ruescher/01'];

/** What `unlock` gives for the first password that it takes. Throws DocumentError if it takes none. */
export function withOfficePassword<Key>(
  passwords: readonly string[],
  unlock: (password: string) => Key | undefined,
): Key {
  for (const password of [...BUILT_IN_PASSWORDS, ...passwords]) {
    const key = unlock(password);
    if (key !== undefined) return key;
  }
  throw locked('Office document', passwords);
}
