import { describe, expect, test } from 'vitest';
import { bytes, utf16, zeros } from '../../../../fixtures/binary.js';
import { converted } from '../../../../fixtures/converted.js';

test.each([
  ['a.json', '{\n  "a": [1.50, 1e5]\n}\n', 'json'],
  ['a.yaml', 'a:\n  - b # why\n\nc: 007\n', 'yaml'],
  ['a.py', 'def a():\n\n    return "*"\n', 'py'],
])('%s is a listing, as typed', async (name, content, language) => {
  expect(await converted(content, { name })).toMatchObject({
    text: content,
    markdown: `\`\`\`${language}\n${content}\`\`\`\n`,
  });
});

test("JSON's escaped letters can be searched for, and it still means the same", async () => {
  const typed = '{"a": "\\u00c4pfel \\ud83c\\udf4e \\\\u00c4 \\u0022 \\u2028 \\ud83c a\\u200cb"}';
  const { text } = await converted(typed);
  expect([text, JSON.parse(text)]).toEqual([
    '{"a": "Äpfel 🍎 \\\\u00c4 \\u0022 \\u2028 \\ud83c a\u200cb"}\n',
    JSON.parse(typed),
  ]);
});

test('JSON of one long line is cut between its values', async () => {
  const { text } = await converted(`[${'"\\u00c4",'.repeat(50_000)}1]`, { name: 'a.json' });
  expect(text === `[${'"Ä",'.repeat(50_000)}1]\n`).toBe(true);
});

describe('a notebook', () => {
  const outputs = [
    { output_type: 'stream', text: ['12\n'] },
    {
      output_type: 'execute_result',
      data: {
        'text/plain': 'frame',
        'text/html': '<table><tr><th>a</th><th>b</th></tr><tr><td>1</td><td>2</td></tr></table>',
      },
    },
    { output_type: 'error', traceback: ['\x1b[31mValueError\x1b[0m'] },
  ];
  const cells = [
    { cell_type: 'markdown', source: ['# Count\n', 'Of *crates*'] },
    { cell_type: 'code', source: 'print(12)', outputs },
  ];
  const notebook = JSON.stringify({ cells, metadata: { language_info: { name: 'python' } } });

  test('has its prose, code and outputs', async () => {
    expect((await converted(notebook)).markdown).toBe(
      '# Count\n\nOf *crates*\n\n```python\nprint(12)\n```\n\n```\n12\n```\n\n| a | b |\n| --- | --- |\n| 1 | 2 |\n\n```\nValueError\n```\n',
    );
  });

  test('that is not sound JSON is still read as text', async () => {
    expect(await converted(notebook.slice(0, -9))).toMatchObject({
      text: `${notebook.slice(0, -9)}\n`,
      codes: ['structure-simplified'],
    });
  });
});

test.each([
  [
    'srt',
    '1\n00:00:01,000 --> 00:00:02,000\n<i>Apples</i> & pears\n12\n2\n00:01:05,500 --> 00:01:07,000\n{\\an8}1 < 2\n',
  ],
  [
    'vtt',
    'WEBVTT\n\nSTYLE\n::cue {}\n\nintro\n00:01.000 --> 00:02.000 line:0\n<c.red>Apples</c> &amp; pears\n12\n\n01:05.500 --> 01:07.000\n1 &lt; 2',
  ],
  ['sbv', '0:00:01.000,0:00:02.000\nApples & pears\n12\n\n0:01:05.500,0:01:07.000\n1 < 2'],
  [
    'ssa',
    '[Script Info]\n[Events]\nFormat: Start, End, Text\nDialogue: 0:00:01.00,0:00:02.00,{\\i1}Apples & pears\\N12\nDialogue: 0:01:05.50,0:01:07.00,1 < 2',
  ],
  ['microdvd', '{1}{1}10\n{10}{20}{y:i}Apples & pears|12\n{655}{670}1 < 2'],
  [
    'sami',
    '<SAMI><BODY><SYNC Start=1000><P>Apples &amp; pears<br>12<SYNC Start=65500><P>1 &lt; 2<SYNC Start=67000><P>&nbsp;</BODY></SAMI>',
  ],
  [
    'ttml',
    '<tt xmlns="http://www.w3.org/ns/ttml"><body><p begin="1s">Apples &amp; pears<br/>12</p><p begin="00:01:05.5" end="67000ms">1 &lt; 2</p></body></tt>',
  ],
])('subtitles (%s) are their words, behind their times', async (id, content) => {
  expect(await converted(content.replaceAll('\n', '\r\n'))).toMatchObject({
    format: { id },
    metadata: { durationSeconds: 67 },
    text: '[00:00:01] Apples & pears\n12\n\n[00:01:05] 1 < 2\n',
  });
});

test('an event has its fields, its description once, and its attachment', async () => {
  const content = `BEGIN:VCALENDAR|BEGIN:VTIMEZONE|TZID:Europe/Paris|END:VTIMEZONE|BEGIN:VEVENT|UID:1|SUMMARY:Harvest\\, no| rth field
    DTSTART;TZID=Europe/Paris:20240930T081500|DTEND:20240930T160000Z|LOCATION:The barn|ATTENDEE;CN="Crew: north":mailto:crew@example.com
    DESCRIPTION:Bring gloves.|X-ALT-DESC;FMTTYPE=text/html:<p>Bring <b>gloves</b>.</p>
    ATTACH;ENCODING=BASE64;X-FILENAME=plan.txt:VGhlIHBsYW4u|BEGIN:VALARM|DESCRIPTION:Reminder|END:VALARM|END:VEVENT|END:VCALENDAR`;
  expect(await converted(content.replace(/\||\n +/g, '\r\n'))).toMatchObject({
    metadata: {
      title: 'Harvest, north field',
      appointment: { start: '2024-09-30T08:15:00', end: '2024-09-30T16:00:00Z', location: 'The barn' },
    },
    text: 'Harvest, north field\n\nStart: 2024-09-30 08:15 Europe/Paris\nEnd: 2024-09-30 16:00 UTC\nLocation: The barn\nAttendee: Crew: north <crew@example.com>\n\nBring gloves.\n',
    contents: [['plan.txt', 'The plan.']],
  });
});

test.each([
  ['2.1', 'FN;CHARSET=Windows-1252;ENCODING=QUOTED-PRINTABLE:B=FCro =|Nord|TEL;WORK;VOICE:+1 555 0100'],
  ['3.0', 'FN:Büro Nord|item1.TEL;TYPE=work,voice:+1 555 0100'],
  ['4.0', 'FN:Büro Nord|TEL;VALUE=uri;TYPE="work":tel:+1 555 0100'],
])('a card of version %s is a contact', async (version, fields) => {
  expect(
    await converted(
      `BEGIN:VCARD|VERSION:${version}|${fields}|ADR:;;1 Hill Road;Town|END:VCARD`.replaceAll('|', '\r\n'),
    ),
  ).toMatchObject({
    metadata: { contact: { name: 'Büro Nord', phones: ['+1 555 0100'] } },
    text: 'Büro Nord\n\nPhone (work): +1 555 0100\nAddress: 1 Hill Road, Town\n',
  });
});

describe('printable strings', () => {
  const content = bytes('\x09\x01\x02ab\0', Buffer.from('Größe 12'), '\xff\x01', utf16('wide text'), '\x02');
  const program = bytes('\x7fELF\x02\x01', zeros(20), 'a message');

  test('are given only when asked for, and the result says what they are', async () => {
    expect((await converted(content)).status).toBe('unsupported');
    expect(await converted(content, { fallbackFormat: 'strings' })).toMatchObject({
      status: 'partial',
      text: 'Größe 12\nwide text\n',
    });
  });

  test('are also given for a known format that has no reader, which no other fallback is', async () => {
    const result = await converted(program, { fallbackFormat: 'strings' });
    expect([result.text, result.warnings[0].message]).toEqual(['a message\n', expect.stringContaining('ELF program')]);
    expect((await converted(program, { fallbackFormat: 'text' })).status).toBe('unsupported');
  });

  test('stay whole across chunks', async () => {
    expect((await converted(bytes(zeros(2 ** 20 - 5), 'across the edge'), { fallbackFormat: 'strings' })).text).toBe(
      'across the edge\n',
    );
  });
});
