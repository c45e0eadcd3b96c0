// What a mail, or another item of a mail program, says about itself. Dates are ISO 8601.

export interface MailAddress {
  name?: string;
  address?: string;
}

export interface MailHeaders {
  from?: MailAddress[];
  /** Who sent it on the author's behalf. */
  sender?: MailAddress[];
  to?: MailAddress[];
  cc?: MailAddress[];
  bcc?: MailAddress[];
  replyTo?: MailAddress[];
  messageId?: string;
  inReplyTo?: string;
  references?: string[];
  /** That of the sender's clock, such as "-05:00". */
  utcOffset?: string;
  received?: string;
  importance?: 'low' | 'high';
  sensitivity?: 'personal' | 'private' | 'confidential';
  /** It carries a signature, which is not checked. */
  signed?: boolean;
  encrypted?: boolean;
  /** Outlook's message class, such as "IPM.Note", or the form of a Notes document. */
  itemClass?: string;
  /** Those that have no field of their own and do not describe the MIME parts, in their order. */
  otherHeaders?: { name: string; value: string }[];
}

export interface Appointment {
  start?: string;
  end?: string;
  allDay?: boolean;
  location?: string;
  /** In words, as the organizer's program put it. */
  recurrence?: string;
}

export interface Contact {
  name?: string;
  company?: string;
  department?: string;
  jobTitle?: string;
  emails?: string[];
  phones?: string[];
  addresses?: string[];
  webPages?: string[];
  birthday?: string;
  anniversary?: string;
}

export interface Task {
  start?: string;
  due?: string;
  completed?: string;
  status?: string;
  percentComplete?: number;
  owner?: string;
}
