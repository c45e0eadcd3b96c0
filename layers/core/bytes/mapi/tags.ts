// The numbers of the properties that every kind of item has ([MS-OXPROPS]).

// biome-ignore format: a table
export const MESSAGE = {
  importance: 0x0017, class: 0x001a, sensitivity: 0x0036, subject: 0x0037, submitted: 0x0039, replyNames: 0x0050,
  topic: 0x0070, transportHeaders: 0x007d, displayBcc: 0x0e02, displayCc: 0x0e03, displayTo: 0x0e04,
  delivered: 0x0e06, body: 0x1000, rtf: 0x1009, html: 0x1013, messageId: 0x1035, references: 0x1039,
  inReplyTo: 0x1042, displayName: 0x3001, created: 0x3007, modified: 0x3008, internetCodePage: 0x3fde,
  locale: 0x3ff1, codePage: 0x3ffd,
};

export const AUTHOR = { name: 0x0042, address: 0x0065, smtpAddress: 0x5d02 };
export const SENDER = { name: 0x0c1a, address: 0x0c1f, smtpAddress: 0x5d01 };
export const RECIPIENT = { kind: 0x0c15, name: 0x3001, address: 0x3003, smtpAddress: 0x39fe };

// biome-ignore format: a table
export const ATTACHMENT = {
  displayName: 0x3001, modified: 0x3008, data: 0x3701, shortName: 0x3704, method: 0x3705, name: 0x3707, path: 0x3708,
  longPath: 0x370d, mediaType: 0x370e, contentId: 0x3712, location: 0x3713,
};

export const ATTACHED = { byValue: 1, message: 5, oleObject: 6 };
