// LibreOffice's package, as it is installed or as a layer packs it.
import { installedFolder } from '../../bytes/installed.js';

export const LIBREOFFICE_PACKAGE = '@matbee/libreoffice-converter';

/** Ours is the version whose start and whose fonts have been checked. */
export const INSTALL_LIBREOFFICE = `npm install ${LIBREOFFICE_PACKAGE}@2.7`;

export const LARGE_FILES = { program: 'wasm/soffice.wasm', data: 'wasm/soffice.data' };

/** A layer has the large files only with this ending, in Brotli. */
export const PACKED = '.br';

/** Fonts under the GPL. A layer leaves them out, and so they are never used. */
export const UNUSED_FONTS = /CLM|^LiberationSansNarrow|^Lin(Libertine|Biolinum)/;

export function libreOfficeFolder(): string | undefined {
  return installedFolder(LIBREOFFICE_PACKAGE);
}
