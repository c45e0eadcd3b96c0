// What stands above the body of a mail: its headers, their details, and its attachments.
import type { MailAddress, MailHeaders } from '../../core/model/mail-metadata.js';
import { button, make, present } from '../dom.js';
import { type Local, USUAL_LOCAL } from '../local.js';
import { attachmentList } from './attachment-list.js';
import type { StageHost } from './stage.js';

/** The labels of the text that are not the usual wording of their string. */
const LABELS: Record<string, keyof Local> = {
  date: 'EMAIL_DATE',
  start: 'EMAIL_STARTDATE',
  end: 'EMAIL_ENDDATE',
  due: 'EMAIL_DUEDATE',
  complete: 'EMAIL_PERCENT',
  recurrence: 'EMAIL_RECURTYPE',
  email: 'EMAIL_EMAIL',
  'web page': 'EMAIL_WEBPAGE',
};

const STYLES = /^(color$|font|background)/;

export function addMailHead(element: HTMLElement, host: StageHost): void {
  const { contents, local, options } = host;
  const headers =
    element.querySelector<HTMLElement>('.dm-d-mail-headers') ?? make('dl', { class: 'dm-d-mail-headers' });
  for (const term of headers.querySelectorAll('dt')) {
    const label = (term.textContent ?? '').replace(/:$/, '').toLowerCase();
    if (label === 'subject') term.parentElement?.classList.add('dm-subject');
    const translation = translated(label, local);
    if (translation) term.replaceChildren(translation + local.LABEL_SEPARATOR);
  }
  const rows = options.removeExtraEmailHeaders ? [] : detailsOf(contents.head.metadata.mail ?? {}, local);
  const details = make(
    'dl',
    { class: 'dm-details', hidden: true },
    ...rows.map(([name, value]) =>
      make('div', {}, make('dt', {}, name + local.LABEL_SEPARATOR), make('dd', {}, value)),
    ),
  );
  const toggle: HTMLElement = button(
    { class: 'dm-details-toggle', 'aria-expanded': 'false' },
    () => {
      details.hidden = !details.hidden;
      toggle.textContent = details.hidden ? local.SHOWDETAILS : local.HIDEDETAILS;
      toggle.setAttribute('aria-expanded', String(!details.hidden));
      host.redrawn();
    },
    local.SHOWDETAILS,
  );
  const files = contents.children.length > 0 && attachmentList(contents, local.EMAIL_ATTACHMENTS);
  const head = make(
    'div',
    { class: 'dm-mail-head' },
    ...present([headers, rows.length > 0 && toggle, rows.length > 0 && details, files]),
  );
  Object.assign(
    head.style,
    Object.fromEntries(Object.entries(options.emailHeaderStyle ?? {}).filter(([name]) => STYLES.test(name))),
  );
  element.prepend(head);
}

/** Nothing unless a script has changed its string, so that the label stays the text's own. */
function translated(label: string, local: Local): string | undefined {
  const names = Object.keys(USUAL_LOCAL) as (keyof Local)[];
  const name =
    LABELS[label] ?? names.find((one) => one.startsWith('EMAIL_') && USUAL_LOCAL[one].toLowerCase() === label);
  return name && (local[name] !== USUAL_LOCAL[name] || local.LABEL_SEPARATOR !== USUAL_LOCAL.LABEL_SEPARATOR)
    ? local[name]
    : undefined;
}

function detailsOf(mail: MailHeaders, local: Local): [name: string, value: string][] {
  const shown = (people: MailAddress[] = []) =>
    people.map(({ name, address }) => (name && address ? `${name} <${address}>` : (name ?? address))).join(', ');
  const named = Object.entries({
    Sender: shown(mail.sender),
    'Reply-To': shown(mail.replyTo),
    Received: mail.received,
    [local.EMAIL_IMPORTANCE]: mail.importance,
    Sensitivity: mail.sensitivity,
    'Message-ID': mail.messageId,
    'In-Reply-To': mail.inReplyTo,
    References: mail.references?.join(' '),
  });
  const others = (mail.otherHeaders ?? []).map(({ name, value }) => [name, value]);
  return [...named, ...others].filter((row): row is [string, string] => Boolean(row[1]));
}
