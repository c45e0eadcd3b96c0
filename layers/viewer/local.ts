// All that the viewer says. A script may change any of it before a document is shown.

/** The names and wordings that scripts for Outside In know. */
// biome-ignore format: a list
const DOCUMENTED = {
  CANCEL: 'Cancel', DISCARD_CHANGES: 'Discard changes', DOCUMENT_ERROR: 'Error occurred, document incomplete.',
  LABEL_SEPARATOR: ':', NO: 'No', OK: 'OK', PAGE_DOWN: 'Next Page', PAGE_UP: 'Previous Page',
  PLEASE_WAIT: 'Please wait', PLEASE_WAIT_CONVERTING: 'Document conversion in progress...',
  PLEASE_WAIT_DOWNLOADING: 'Loading document, please wait',
  PLEASE_WAIT_INITIALIZING: 'Please wait while your document is loaded...', PREPARING_TO_PRINT: 'Preparing to print...',
  SAVE_CHANGES: 'Save changes', SHOWDETAILS: 'Show Details', HIDEDETAILS: 'Hide Details', YES: 'Yes',
  EMAIL_ATTACHMENTS: 'Attachments:', EMAIL_CALENDAREXCEPTIONS: 'Calendar Exceptions', EMAIL_CC: 'CC', EMAIL_BCC: 'BCC',
  EMAIL_FROM: 'From', EMAIL_TO: 'To', EMAIL_DATE: 'Sent', EMAIL_TOPIC: 'Topic', EMAIL_PRIORITY: 'Priority',
  EMAIL_IMPORTANCE: 'Importance', EMAIL_OWNER: 'Owner', EMAIL_STATUS: 'Status', EMAIL_PERCENT: 'Percent Complete',
  EMAIL_STARTDATE: 'Start Date', EMAIL_ENDDATE: 'End Date', EMAIL_DUEDATE: 'Due Date', EMAIL_CREATED: 'Created',
  EMAIL_CATEGORY: 'Categories', EMAIL_NAME: 'Name', EMAIL_FULLNAME: 'Full Name', EMAIL_FIRST: 'First',
  EMAIL_LAST: 'Last', EMAIL_MIDDLE: 'Middle', EMAIL_SUFFIX: 'Suffix', EMAIL_TITLE: 'Title', EMAIL_FILEAS: 'File as',
  EMAIL_DISPLAYAS: 'Display as', EMAIL_COMPANY: 'Company', EMAIL_JOBTITLE: 'Job Title', EMAIL_BPHONE: 'Business Phone',
  EMAIL_BADDRESS: 'Business Address', EMAIL_FAX: 'Business Fax', EMAIL_EMAIL: 'Email Address',
  EMAIL_HPHONE: 'Home Phone', EMAIL_HADDRESS: 'Home Address', EMAIL_MOBILE: 'Mobile', EMAIL_IM: 'IM',
  EMAIL_WEBPAGE: 'Webpage', EMAIL_ENTRYTYPE: 'Entry Type', EMAIL_STARTTIME: 'Start Time', EMAIL_ENDTIME: 'End Time',
  EMAIL_DURATION: 'Duration', EMAIL_REQATTEND: 'Required Attendees', EMAIL_OPTATTEND: 'Optional Attendees',
  EMAIL_LOCATION: 'Location', EMAIL_RECURTYPE: 'Recurrence Type', EMAIL_RECURRANGE: 'Recurrence Range',
  EMAIL_SUBJECT: 'Subject',
};

/** Each `{}` takes a number or a name. */
// biome-ignore format: a list
const OWN = {
  TOOLBAR: 'Document tools', MORE: 'More tools', SIDEBAR: 'Sidebar', PARENT: 'The file that this is in', CLOSE: 'Close',
  PAGE: 'Page', PAGE_NAMED: 'Page {}', PAGE_OF: 'Page {} of {}', SHEETS: 'Sheets', SHEET_NAMED: 'Sheet {}', HIDDEN: 'hidden',
  THUMBNAILS: 'Pages', OUTLINE: 'Outline', FILES: 'Files', MARKS: 'Marks', NO_MARKS: 'Nothing is marked yet.',
  SEARCH: 'Search', MATCH_CASE: 'Match case', NEXT_HIT: 'Next match', PREVIOUS_HIT: 'Previous match', HIT_OF: '{} of {}', NO_HITS: 'No matches',
  ZOOM: 'Zoom', ZOOM_IN: 'Zoom in', ZOOM_OUT: 'Zoom out', FIT_WIDTH: 'Fit width', FIT_PAGE: 'Fit page', ROTATE: 'Rotate',
  SHOW_HIDDEN: 'Show hidden rows and columns', SHOW_NOTES: 'Show speaker notes', PRINT: 'Print', COPY_LINK: 'Copy a link to this place',
  LINK_COPIED: 'The link is copied.', PROPERTIES: 'Properties', NAME: 'Name', FORMAT: 'Format', SIZE: 'Size', MODIFIED: 'Modified',
  REMARK: 'Remark', HIGHLIGHT: 'Highlight', NOTE: 'Note', REDACT: 'Redact', REDACTION: 'Redaction', STAMP: 'Stamp', COMMENT: 'Comment',
  LABEL: 'Label', DELETE: 'Delete', SAVE_MARKS: 'Save marks', OPEN_MARKS: 'Open marks',
  REDACTION_NOTICE: 'Redactions here only cover the text: it is still in this view. To remove it, save the marks and convert the file again with them.',
  BESIDE_PAGE: 'Comments and other text', BESIDE_SHEET: 'Charts, pictures and comments', SPEAKER_NOTES: 'Speaker notes',
  NOT_DRAWN: 'This page is not drawn. Only its text is shown.', NO_CONTENT: 'This file has no text or pages to show.',
  INCOMPLETE: 'Some content is missing', SELECTED: 'Characters {} to {}', ROWS: 'Rows: {}', ENTRIES: 'Entries: {}',
  PRINT_LIMIT: 'Only the first {} rows are printed.', PRINT_HINT: 'To print this document, use the Print button of its toolbar.',
};

export type Local = typeof DOCUMENTED & typeof OWN;

export const USUAL_LOCAL: Readonly<Local> = { ...DOCUMENTED, ...OWN };

export function filled(template: string, ...values: (string | number)[]): string {
  let next = 0;
  return template.replaceAll('{}', () => (values[next++] ?? '').toLocaleString());
}
