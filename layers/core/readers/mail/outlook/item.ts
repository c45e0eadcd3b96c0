import type { MapiMessage } from '../../../bytes/mapi/message.js';
import type { Texts } from '../../../bytes/mapi/texts.js';
import type { Settings } from '../../../model/options.js';
import type { Warnings } from '../../../model/warnings.js';

/** One of Outlook's items, while it is read. */
export interface Item extends MapiMessage {
  texts: Texts;
  settings: Settings;
  warnings: Warnings;
}
