import { parse, serialize } from 'parse5';
import PostalMime from 'postal-mime';
import { parseXmlDocument } from 'slimdom';
import { describe, expect, test } from 'vitest';
import { OptionsError } from '../../../../../layers/core/index.ts';
import { recorded } from '../../../../fixtures/enriched.js';

const DOT = Buffer.from('R0lGODlhAQABAAAAACwAAAAAAQABAAACAkQBADs=', 'base64');
const DOT_URL = `data:image/gif;base64,${DOT.toString('base64')}`;
const mail = (date = 'Thu, 30 Jun 2005 14:52:04 -0500', subject = 'Pears') =>
  [
    'From: "Desk, Sales" <sales@example.com>',
    'To: Anna <a@example.com>, b@example.com, Cleo <c@example.com>',
    `Subject: ${subject}`,
    `Date: ${date}`,
    'X-Crop: late',
    'Content-Type: multipart/related; boundary=x',
    '',
    '--x\nContent-Type: text/html\n\n<p>Ripe <b>now</b> &amp; sweet</p><img src="cid:dot">',
    `--x\nContent-Type: image/gif\nContent-ID: <dot>\nContent-Transfer-Encoding: base64\n\n${DOT.toString('base64')}`,
    '--x--',
  ].join('\n');
const keyview = (content) => `<keyview>${content}</keyview>`;
const FIELDS = {
  fields: { same: 'PEARS', until: '2005-06-30T21:22:04Z', day: '2005-07-02', notes: 'CN=Sales/O=Orchard' },
};

async function written(content, { record, document = mail(), ...options } = {}) {
  const result = await recorded(keyview(content), document, {
    ...FIELDS,
    ...options,
    record: { format: 'xml', ...record },
  });
  return result.record && parseXmlDocument(result.record).documentElement.textContent;
}

describe('conditions', () => {
  test.each([
    ['ifex name="subject"', true],
    ['ifex name="CopyTo"', false],
    ['ifnx name="CopyTo"', true],
    ['ifex name="Body"', true],
    ['ifeq name="Subject" text="pEARS"', true],
    ['ifeq name="Subject" item="same"', true],
    ['ifeq name="CopyTo" text=""', true],
    ['ifne name="X-Crop" text="early"', true],
    ['iflt name="Subject" text="quinces"', true],
    ['ifle name="Subject" text="apples"', false],
    ['ifgt name="Subject" text="pears"', false],
    ['ifge name="Subject" text="pears"', true],
    ['iftdeq name="PostedDate" text="06/30/2005 07:52:04 PM"', true],
    ['iftdne name="PostedDate" item="created"', false],
    ['iftdlt name="PostedDate" item="until"', true],
    ['iftdle name="PostedDate" text="12/31/2004"', false],
    ['iftdgt name="PostedDate" text="12/31/2004"', true],
    ['iftdge name="DueDate" text="12/31/2004"', false],
    ['iftzeq name="PostedDate" text="cdt"', true],
    ['iftzne name="PostedDate" text="EST"', true],
    ['iftzeq name="PostedDate" item="until"', false],
    ['ifini name="showheader" text="Yes"', true],
    ['ifini name="Other" text="yes"', false],
  ])('<%s> is %s', async (tag, holds) => {
    const template = `<${tag}>true</${tag.split(' ')[0]}><else>false</else>`;
    expect(await written(template, { record: { ini: { ShowHeader: 'yes' } } })).toBe(`${holds}`);
  });

  test("a date is compared in the record's zone", async () => {
    const template = '<iftdeq name="PostedDate" text="06/30/2005 02:52:04 PM">same</iftdeq>';
    expect(await written(template, { record: { timeZone: 'America/Chicago' } })).toBe('same');
  });

  test.each([
    ['<ifex name="Subject"><ifex name="none">a</ifex></ifex><else>b</else>', ''],
    ['<ifex name="Subject"><ifex name="none">a</ifex><else>b</else></ifex><else>c</else>', 'b'],
    ['<ifex name="none">a<else>b</else></ifex>', 'b'],
    ['<ifex name="Subject">a<else/>b</ifex>', 'a'],
    [
      '<switch name="Subject"><case text="x">a</case><case text="PEARS">b</case><case text="pears">c</case><default>d</default></switch>',
      'b',
    ],
    [
      '<switch name="Subject"><case text="x">a</case><default><text/></default><case text="pears">c</case></switch><else>e</else>',
      'Pears',
    ],
    ['<switch name="none"><default>d</default></switch><else>e</else>', 'e'],
    ['<for name="SendTo"><index/>=<addr type="CN"/>;</for>', '1=Anna;2=b@example.com;3=Cleo;'],
    [
      '<for name="SendTo" max="2"><ifne name="sendto" text="b@example.com"><text/></ifne></for>',
      'Anna <a@example.com>',
    ],
    ['<for name="none">a</for>', ''],
  ])('%s gives %j', async (template, text) => {
    expect(await written(template)).toBe(text);
  });
});

describe('data', () => {
  test.each([
    ['<text name="SendTo"/>', 'Anna <a@example.com>, b@example.com, Cleo <c@example.com>'],
    ['<text name="mail/to/address"/>', 'a@example.com, b@example.com, c@example.com'],
    ['<text name="format"/> <text name="Form"/> <text name="file/name"/>', 'eml Memo a.txt'],
    [
      '<addr name="From"/>|<addr name="From" type="CN"/>|<addr name="notes" type="cn"/>',
      'Desk, Sales <sales@example.com>|Desk, Sales|Sales',
    ],
    ['<ifex name="Subject"><name/>: <text/></ifex>', 'Subject: Pears'],
    ['<text name="X-Crop"/> is <name/>', 'late is X-Crop'],
    [
      '<body/>|<rich name="Body"/>|<form name="$Body"/>|<rich name="Subject"/>',
      'Ripe now & sweet|Ripe now & sweet|Ripe now & sweet|Pears',
    ],
    ['<text name="PostedDate"/>|<text name="created"/>', '06/30/2005 07:52:04 PM|2005-06-30T19:52:04Z'],
    ['<date name="PostedDate" format="TD=2,TS=0"/>|<date name="PostedDate" format="TS=1,TT=2"/>', '06/30|07 PM'],
    [
      '<date name="day" format="TZ=2"/>|<date name="day" format="TD=3"/>|<date name="Subject"/>',
      '07/02/2005|07/2005|Pears',
    ],
    [
      '<date name="until" format="TZ=1"/>|<date name="until" format="TZ=2"/>',
      '06/30/2005 09:22:04 PM|06/30/2005 09:22:04 PM GMT',
    ],
    [
      '<format format="TD=0,TS=2,TT=1,TZ=1,KV=55"/><ifex name="PostedDate"><date/>|<date_kv/>|<text/>|<format/><date/>|<date_kv/></ifex>',
      '06/30/2005 02:52 PM CDT|Thu 30 Jun|06/30/2005 07:52:04 PM|06/30/2005 07:52:04 PM|2005-06-30 19:52:04',
    ],
    [
      '<time name="PostedDate" item="until"/>|<time name="PostedDate" item="day"/>|<time name="day" item="day"/>',
      '1 hour, 30 minutes|1 day, 4 hours, 7 minutes|0 minutes',
    ],
  ])('%s gives %j', async (template, text) => {
    expect(await written(template, { record: { dateFormats: { 55: 'EEE d MMM' } } })).toBe(text);
  });

  test.each([
    ['Mon, 3 Jan 2005 09:00:00 -0700', 'MST (UTC-07:00)'],
    ['Mon, 3 Jan 2005 09:00:00 CST', 'CST (UTC-06:00)'],
    ['Sun, 3 Jul 2005 09:00:00 +0200 (CEST)', 'CEST (UTC+02:00)'],
    ['Sun, 3 Jul 2005 09:00:00 +0530', 'ZE5B (UTC+05:30)'],
    ['Sun, 3 Jul 2005 09:00:00 -0000', 'GMT (UTC+00:00)'],
  ])('the zone of %s is %s', async (date, text) => {
    expect(await written('<zone name="PostedDate"/> <zone_utc/>', { document: mail(date) })).toBe(text);
  });

  test("a Notes document's own items are there by their names", async () => {
    const document = `<document xmlns="http://www.lotus.com/dxl" form="Order">
      <item name="PostedDate"><datetime>20050630T145204,00-05</datetime></item>
      <item name="Kinds"><textlist><text>Cox</text><text>Russet</text></textlist></item></document>`;
    const template = '<text name="Form"/> <zone name="PostedDate"/> <for name="kinds">(<text/>)</for>';
    expect(await written(template, { document })).toBe('Order CDT (Cox)(Russet)');
  });

  test('a KeyView date format with no pattern is told of', async () => {
    const { status, warnings } = await recorded(keyview('<date_kv name="created" format="KV=55"/>'), mail());
    expect([status, warnings]).toMatchObject([
      'ok',
      [{ code: 'record-note', message: expect.stringContaining('KV=55') }],
    ]);
  });
});

describe('control', () => {
  const nested = (depth, inner) => '<ifex name="Subject">'.repeat(depth) + inner + '</ifex>'.repeat(depth);
  const chain = (length) =>
    Object.fromEntries(
      Array.from({ length }, (_, index) => [
        `${index + 1}.xml`,
        keyview(index + 1 < length ? `<call file="${index + 2}.xml"/>` : 'end'),
      ]),
    );

  test('a called template has the item of its caller, and calls from its own folder', async () => {
    const files = { 'sub/a.xml': keyview('<text/><call file="b.xml"/>'), 'sub/b.xml': keyview('!') };
    expect(await written('<ifex name="Subject"><call file="sub\\a.xml"/></ifex>', { files })).toBe('Pears!');
  });

  test('conditions may lie 25 deep, and calls 10', async () => {
    expect(await written(nested(25, 'deep'))).toBe('deep');
    expect(await written('<call file="1.xml"/>', { files: chain(10) })).toBe('end');
    await expect(written(nested(26, ''))).rejects.toThrow('More than 25 conditions');
    await expect(
      written(nested(13, '<call file="a.xml"/>'), { files: { 'a.xml': keyview(nested(13, '')) } }),
    ).rejects.toThrow('a.xml, line 1: More than 25');
    await expect(written('<call file="1.xml"/>', { files: chain(11) })).rejects.toThrow(
      '10.xml, line 1: More than 10 calls',
    );
    await expect(written('<call file="main.xml"/>')).rejects.toThrow('More than 10 calls');
  });

  test('a limit that only a document reaches costs its record alone', async () => {
    const result = await recorded(keyview(nested(1, '<call file="main.xml"/>')), mail(), {
      outputs: ['text', 'record'],
    });
    expect([result.status, result.record, result.text, result.warnings[0].message]).toEqual([
      'partial',
      undefined,
      expect.stringContaining('Ripe now'),
      'There is no record. main.xml, line 1: More than 10 calls lie inside one another.',
    ]);
  });

  test('<log> gives a note from the chosen level up', async () => {
    const template = keyview(
      '<log text="a" type="ERROR"/><log text="b" type="info"/><log text="c"/><log text="d" type="DUMP"/>',
    );
    const notes = async (log) =>
      (await recorded(template, 'x', { record: { log } })).warnings.map(({ message }) => message);
    expect([await notes(), await notes('DIAG')]).toEqual([['ERROR: a'], ['ERROR: a', 'INFO: b', 'DIAG: c']]);
  });

  test('<quit> ends the record, whole, and <stop> withholds it', async () => {
    const quit = await recorded(keyview('<a><b>1<call file="q.xml"/>2</b>3</a>'), 'x', {
      files: { 'q.xml': keyview('<quit text="enough" type="WARN"/>') },
      record: { format: 'xml' },
    });
    expect(quit).toMatchObject({
      status: 'ok',
      record: expect.stringContaining('<b>1</b>\n</a>'),
      warnings: [{ message: 'WARN: enough' }],
    });
    const stop = await recorded(keyview('1\n<stop text="No sender"/>'));
    expect([stop.status, stop.record, stop.warnings]).toEqual([
      'partial',
      undefined,
      [
        {
          code: 'enrichment-failed',
          message: 'There is no record. main.xml, line 2: The template stopped: No sender.',
        },
      ],
    ]);
  });
});

describe('a page', () => {
  const files = { 'images/logo.gif': DOT, 'images/StdLetter.GIF': DOT, 'images/tick.gif': DOT };

  test("has the template's headers above the mail's body, and its pictures inside it", async () => {
    const { record, files: made } = await recorded(
      keyview('<h1><text name="Subject"/>&nbsp;<br/></h1><body/>'),
      mail(),
    );
    expect(record).toContain('<h1>Pears\u00a0<br></h1>');
    expect(record).toMatch(/Ripe <(b|strong)>now/);
    expect(record).toContain(`<img src="${DOT_URL}"`);
    expect([record.includes('sales@example.com'), made.map(({ name }) => name)]).toEqual([false, ['record.html']]);
  });

  test('may be wholly the template, whose <body> with content is HTML', async () => {
    const template =
      '<html><head><style>p > b { color: red }</style></head><body class="a"><![CDATA[<td background=]]><image_uri link="stdletter"/><![CDATA[>]]></body></html>';
    expect((await recorded(keyview(template), mail(), { files })).record).toBe(
      `<!DOCTYPE html>\n<meta charset="utf-8"><html><head><style>p > b { color: red }</style></head><body class="a"><td background="${DOT_URL}"></body></html>\n`,
    );
  });

  test("gives a file's address in quotes, and tells of a link that no picture answers", async () => {
    const template = keyview('(<image_uri file="tick.gif"/>)(<image_uri link="Absent"/>)');
    expect(await recorded(template, mail(), { files })).toMatchObject({
      record: expect.stringContaining(`("${DOT_URL}")("")`),
      warnings: [{ code: 'record-note', message: 'The folder images has no picture for the link Absent.' }],
    });
  });

  test('as MHTML has each picture once, in a part after the HTML', async () => {
    const template = keyview(`é${'x'.repeat(200)}<logo/><image file="tick.gif"/><body/>`);
    const { record } = await recorded(template, mail(), { files, record: { format: 'mhtml' } });
    const { html, attachments } = await PostalMime.parse(record);
    const [{ contentId, content }] = attachments;
    expect([
      attachments.length,
      Buffer.from(content),
      html.split(`src="cid:${contentId.slice(1, -1)}"`).length,
    ]).toEqual([1, DOT, 4]);
    expect([html.includes(`é${'x'.repeat(200)}`), record.split('\r\n').every((line) => line.length <= 76)]).toEqual([
      true,
      true,
    ]);
  });

  test('leaves the pictures of the other outputs as they are', async () => {
    const { markdown, record } = await recorded(keyview('<body/>'), mail(), { outputs: ['markdown', 'record'] });
    expect([markdown.includes('(pictures/1.gif)'), record.includes(DOT_URL)]).toEqual([true, true]);
  });

  test('has all of a body that comes in pieces', async () => {
    const text = 'A line of <pears> & é.\n'.repeat(60_000);
    const { record } = await recorded(keyview('<body/>'), text, { record: { format: 'xml' } });
    expect(parseXmlDocument(record).documentElement.textContent).toBe(text.trimEnd());
  });
});

test("a document's values stay text, in XML and in HTML", async () => {
  const hostile = `</b><script>x</script>]]>&amp;"' onload='x\u0001\uffff`;
  const template = keyview(
    `<b><text name="x"/><_ATTRS attr_pattern="&lt;*" name_attr="n"/></b><![CDATA[<i title=']]><text name="x"/><![CDATA['></i>]]>`,
  );
  const fields = { x: hostile, '<"key">': 'v' };
  const shown = hostile.replace(/[\u0001\uffff]/g, '\ufffd');
  const xml = parseXmlDocument((await recorded(template, 'x', { fields, record: { format: 'xml' } })).record);
  expect([
    xml.getElementsByTagName('b')[0].firstChild.data,
    xml.getElementsByTagName('attr')[0].getAttribute('n'),
  ]).toEqual([shown, '<"key">']);
  const html = serialize(parse((await recorded(template, 'x', { fields })).record));
  expect(html).toContain('<b>&lt;/b&gt;&lt;script&gt;x&lt;/script&gt;');
  expect(html).toMatch(/<i title="[^"]*onload='x\ufffd\ufffd"><\/i>/);
});

test('a value is refused in a script, also by way of a template that is called elsewhere too', async () => {
  const files = { 'a.xml': keyview('<call file="b.xml"/>'), 'b.xml': keyview('<text name="x"/>') };
  const template = keyview('<call file="a.xml"/><script><call file="a.xml"/></script>');
  await expect(recorded(template, 'x', { files })).rejects.toThrow('b.xml, line 1: <text> cannot lie in a script');
});

test('a file that cannot be read has its record too', async () => {
  const { status, record } = await recorded(keyview('<text name="status"/><body/>'), '', { record: { format: 'xml' } });
  expect([status, record]).toEqual(['failed', expect.stringContaining('<record>failed</record>')]);
});

test.each([
  ['<keyview>\n<ifex name="a">\n</keyview>', 'main.xml, line 3: This is not well-formed XML'],
  ['<html/>', 'The root must be <keyview> or <DOCUMENTS>, not <html>'],
  [
    keyview('<!-- <a>\n -->\n<ifeqq name="a"/>'),
    'main.xml, line 3: There is no element <ifeqq>. The nearest is <ifeq>.',
  ],
  [keyview('<ifex/>'), '<ifex> needs the attribute name'],
  [keyview('<ifeq name="a"/>'), 'give either item or text'],
  [keyview('<for name="a" mx="1"/>'), '<for> takes name, max, not mx'],
  [keyview('<for name="a" max="all"/>'), 'max must be a whole number'],
  [keyview('<iftdeq name="a" text="30 June"/>'), '"30 June" is no date'],
  [keyview('<text/>'), '<text> needs the attribute name, or an element around it'],
  [keyview('<index/>'), '<index> must lie in a <for>'],
  [keyview('<else/>'), '<else> must follow a condition'],
  [keyview('<case text="a"/>'), '<case> must lie in a <switch>'],
  [keyview('<ifex name="a"><call file="none.xml"/></ifex>'), 'There is no template none.xml'],
  [keyview('<log text="a" type="LOUD"/>'), 'type must be ERROR, WARN, INFO, DIAG, DEBUG, DUMP'],
  [keyview('<format format="TD=9"/>'), 'TD can be at most 6'],
  [keyview('<image_uri file="none.gif"/>'), 'none.gif is not in the folder images'],
  [keyview('<script>var a = <text name="a"/></script>'), 'cannot lie in a script or a style'],
])('%j is refused at the start', async (template, message) => {
  const error = await recorded(template).catch((thrown) => thrown);
  expect([error instanceof OptionsError, error.message]).toEqual([true, expect.stringContaining(message)]);
});

test.each([
  [{ template: undefined }, 'The output record needs the option record.template.'],
  [{ timeZone: 'Mars' }, 'In the option record.timeZone, the time zone is unknown'],
  [{ dateFormats: { 55: 'Q' } }, 'In the option record.dateFormats.55, "Q" means nothing'],
])('the options %j are refused', async (record, message) => {
  await expect(recorded(keyview(''), 'x', { record })).rejects.toThrow(message);
});
