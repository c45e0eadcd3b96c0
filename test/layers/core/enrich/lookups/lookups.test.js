// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are NiFi's expressions
import { readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { convert, OptionsError } from '../../../../../layers/core/index.ts';
import { optionsWith } from '../../../../fixtures/enriched.js';
import { folderWith } from '../../../../fixtures/folders.js';

let cache;
beforeEach(() => {
  cache = folderWith();
  vi.stubEnv('DOCMILL_CACHE', cache);
});
afterEach(() => vi.unstubAllEnvs());

const PLACES = [
  'GB\tAB1 2CD\tAppleby\tNorthland\t\tCidershire\t57.1\t-2.2',
  'GB\tHR8 9ZZ\t\tWestland\t"Old" Perry\t\t52.0\t-2.4',
  'GB\tAB1 2CD\tA later row\t\t\t\t0\t0',
].join('\n');

const table = {
  id: 'places',
  file_key: 'places_file',
  use_header_row: false,
  separator: '\\t',
  headers: ['country', 'postcode', 'place', 'region', 'parish', 'county', 'latitude', 'longitude'],
  names: [
    { name: 'postcode', expr: "${postcode:replace(' ', '')}" },
    'place',
    'region',
    'parish',
    'county',
    'latitude',
  ],
  indexes: [['postcode']],
};
const plainFields = (...names) => names.map((name) => ({ name, path: name }));
const metadata = {
  id: 1,
  path: "${'property:where':isNull():ifElse('.',${'property:where'})}",
  fields: plainFields('postcode', 'place', 'latitude'),
};
const lookup = {
  id: 'to_place',
  metadata_id: 1,
  data_id: 'places',
  inputs: [{ name: 'postcode', expr: "${postcode:replace(' ', '')}" }],
  outputs: [
    {
      name: 'place',
      expr: "${literal('${place}, ${parish}, ${county}, ${region}'):replaceAll('^(, )+|(, )+(?=, |$)', '')}",
    },
    'latitude',
  ],
};
const APPLEBY = { place: 'Appleby, Cidershire, Northland', latitude: '57.1' };

/** The configuration above, with changes. */
function configured({ files, lookups, ...changes } = {}, options = {}) {
  const all = {
    'l/places.txt.gz': gzipSync(PLACES),
    'l/data.json': {
      file_map: { places_file: 'places.txt.gz', unused: 'absent.gz' },
      csv_file: [{ ...table, ...changes.table }],
    },
    'l/lookup.json': { metadata: [{ ...metadata, ...changes.metadata }], lookup: [{ ...lookup, ...changes.lookup }] },
    ...files,
  };
  return optionsWith(all, { outputs: [], lookups: { directories: ['l'], ...lookups }, ...options });
}
const run = (options, text = 'Plain words.') => convert(Buffer.from(text), options);
const fieldsOf = async (changes, options, text) => (await run(configured(changes, options), text)).enrichment.fields;

test('a field finds the first of its rows in a gzipped table, and the outputs replace what was there', async () => {
  const fields = { postcode: 'AB1  2CD', place: 'unknown', 'Matter no.': '17' };
  expect(await fieldsOf({}, { fields })).toEqual({ ...fields, ...APPLEBY });
  expect(await fieldsOf({}, { fields: { postcode: 'HR89ZZ' } })).toMatchObject({ place: '"Old" Perry, Westland' });
});

test.each([[{ postcode: 'ZZ9 9ZZ' }], [{ postcode: 'ab1 2cd' }], [{ postcode: 'x'.repeat(5000) }], [{}]])(
  'a miss is no failure',
  async (fields) => {
    const { status, warnings, enrichment } = await run(configured({}, { fields }));
    expect([status, warnings, enrichment.fields]).toEqual(['ok', [], fields]);
  },
);

test('a dynamic property moves the place that is read and written', async () => {
  const fields = { postcode: 'HR8 9ZZ', 'ship/to/postcode': 'AB1 2CD' };
  expect(await fieldsOf({ lookups: { properties: { where: 'ship/to' } } }, { fields })).toEqual({
    ...fields,
    'ship/to/place': APPLEBY.place,
    'ship/to/latitude': '57.1',
  });
});

describe('nested fields', () => {
  const inner = { id: 2, path: 'site/gate[@open]/..', fields: plainFields('postcode', 'place', 'latitude') };
  const nested = { path: 'estate', fields: [inner] };
  const fields = {
    'estate/site/postcode': 'HR8 9ZZ',
    'estate/site/gate': 'shut',
    'estate/site[2]/postcode': 'AB1 2CD',
    'estate/site[2]/gate/@open': 'daily',
  };

  test.each([1, 2])('are chosen by XPath, from the metadata %i', async (metadata_id) => {
    expect(await fieldsOf({ metadata: nested, lookup: { metadata_id } }, { fields })).toEqual({
      ...fields,
      'estate/site[2]/place': APPLEBY.place,
      'estate/site[2]/latitude': '57.1',
    });
  });

  test('are made where their path is plain, and else the loss is told', async () => {
    const paths = { postcode: 'postcode', place: 'geo[@checked]/names/first', latitude: 'geo[@exact]/@latitude' };
    const changed = { fields: Object.entries(paths).map(([name, path]) => ({ name, path })) };
    const result = await run(
      configured({ metadata: changed }, { fields: { postcode: 'AB1 2CD', 'geo/@checked': '1' } }),
    );
    expect(result).toMatchObject({
      status: 'partial',
      enrichment: { fields: { 'geo/names/first': APPLEBY.place } },
      warnings: [
        { message: 'In the lookup "to_place", an output was not written, since nothing is at "geo[@exact]".' },
      ],
    });
  });
});

describe('besides the fields, a lookup reads', () => {
  const entities = ['postcode'];
  const text = 'From AB1 2CD by way of ZE1 1AA to HR8 9ZZ, and back to AB1 2CD.';

  test('the first entity of that name, unless a field hides it', async () => {
    expect(await fieldsOf({}, { entities }, text)).toEqual(APPLEBY);
    expect(await fieldsOf({}, { entities, fields: { postcode: 'HR8 9ZZ' } }, text)).toMatchObject({ latitude: '52.0' });
  });

  test('each distinct entity, where its path leads there', async () => {
    const each = { path: 'entities/postcode', fields: [{ name: 'postcode', path: '.' }, ...plainFields('latitude')] };
    expect(await fieldsOf({ metadata: each, lookup: { outputs: ['latitude'] } }, { entities }, text)).toEqual({
      'entities/postcode': 'AB1 2CD',
      'entities/postcode/latitude': '57.1',
      'entities/postcode[3]': 'HR8 9ZZ',
      'entities/postcode[3]/latitude': '52.0',
    });
  });

  test.each(['subject', 'metadata/subject', "//otherHeaders[name = 'X-Postcode']/value", 'mail/from/name'])(
    'the metadata, at %s',
    async (path) => {
      const mail = 'From: AB1 2CD <a@example.com>\nTo: b@example.com\nSubject: AB1 2CD\nX-Postcode: AB1 2CD\n\nHello';
      const changed = { fields: [{ name: 'postcode', path: path }, ...plainFields('place', 'latitude')] };
      expect(await fieldsOf({ metadata: changed }, {}, mail)).toEqual(APPLEBY);
    },
  );
});

test('lookups run in the order of their ids, each on what the one before wrote, across folders', async () => {
  const files = {
    'm/rates.csv': Buffer.from(
      '\ufeffregion name,band,rate\r\n"Appleby, Cidershire, Northland",A,"1,5 €"\r\n\r\nElsewhere,A,2\r\n',
      'utf16le',
    ),
    'm/data.json': {
      file_map: { rates: 'rates.csv' },
      csv_file: [{ id: 'rates', file_key: 'rates', use_header_row: true }],
    },
    'm/lookup.json': {
      comment: 'The same metadata id as in the other folder.',
      metadata: [{ id: 1, path: '.', fields: plainFields('place', 'rate') }],
      lookup: [
        {
          id: 'to_rate',
          metadata_id: 1,
          data_id: 'rates',
          inputs: [
            { name: 'region name', expr: '${place}' },
            { name: 'band', expr: "${'property:band'}" },
          ],
          outputs: ['rate'],
        },
      ],
    },
  };
  const inOrder = (...ids) =>
    fieldsOf(
      { files, lookups: { directories: ['l', 'm'], ids, properties: { band: 'A' } } },
      { fields: { postcode: 'AB12CD' } },
    );
  expect(await inOrder('to_place', 'to_rate')).toMatchObject({ rate: '1,5 €' });
  expect(await inOrder('to_rate', 'to_place')).toEqual({ postcode: 'AB12CD', ...APPLEBY });
});

test('an expression that fails on a document costs only that lookup, and quotes nothing of it', async () => {
  const outputs = [{ name: 'place', expr: "${place:toDate('yyyy')}" }];
  expect(await run(configured({ lookup: { outputs } }, { fields: { postcode: 'AB12CD' } }))).toMatchObject({
    status: 'partial',
    warnings: [
      {
        code: 'enrichment-failed',
        message:
          'In the lookup "to_place", the expression of "place" failed at position 9: in toDate(), the value does not fit the date pattern.',
      },
    ],
  });
});

test("a field's name or value is never taken for markup, a path's code or an expression", async () => {
  const fields = {
    postcode: 'AB12CD',
    '<a b="c">': '${place}',
    __proto__x: '1',
    'a[999999999]': '2',
    '': '3',
    '9/x': '4',
    '²ª': '5',
    µm: '5',
    'n①': '5',
    'x/@xmlns': '6',
  };
  expect(await fieldsOf({}, { fields })).toEqual({ ...fields, ...APPLEBY });
});

test('a pattern that never ends stops the lookups, and not the document', async () => {
  const inputs = [{ name: 'postcode', expr: "${postcode:replaceAll('(a+)+b', '')}" }];
  const options = { outputs: ['text'], fields: { postcode: 'a'.repeat(80) }, limits: { seconds: 10 } };
  expect(await run(configured({ lookup: { inputs } }, options))).toMatchObject({
    status: 'partial',
    text: 'Plain words.\n',
    warnings: [{ message: expect.stringContaining('The lookup "to_place" was stopped') }],
  });
});

test('a separator that is not given is found, and an encoding that is guessed is told of', async () => {
  const saved = Buffer.from('GB;AB1 2CD;Château de la Pêche, côté forêt;;;;1,5;0\r\n', 'latin1');
  const options = configured(
    { files: { 'l/places.txt.gz': saved }, table: { separator: undefined } },
    { fields: { postcode: 'AB12CD' } },
  );
  expect(await run(options)).toMatchObject({
    status: 'ok',
    enrichment: { fields: { place: 'Château de la Pêche, côté forêt', latitude: '1,5' } },
    warnings: [{ code: 'encoding-guessed', message: expect.stringMatching(/^places.txt.gz .* read as windows-1252/) }],
  });
});

test('it is told when a text has more distinct entities than a lookup sees', async () => {
  const each = {
    path: 'entities/code',
    fields: [{ name: 'postcode', path: '.' }, ...plainFields('place', 'latitude')],
  };
  const options = configured({ metadata: each }, { entities: [{ type: 'code', pattern: 'K\\d+' }] });
  const codes = (count) => Array.from({ length: count }, (_, index) => `K${index}`).join(' ');
  expect((await run(options, codes(10_000))).warnings).toEqual([]);
  expect((await run(options, codes(10_001))).warnings).toMatchObject([
    { message: expect.stringContaining('more than 10000') },
  ]);
});

describe('a table is compiled', () => {
  const databases = () => readdirSync(cache).filter((name) => name.endsWith('.mdb'));

  test('once, wherever its file lies', async () => {
    await fieldsOf();
    const made = () => databases().map((name) => statSync(join(cache, name)).ino);
    const first = made();
    await fieldsOf();
    expect([first.length, made()]).toEqual([1, first]);
  });

  test('again when its file changes', async () => {
    const options = configured({}, { fields: { postcode: 'AB12CD' } });
    await run(options);
    writeFileSync(join(options.lookups.directories[0], 'places.txt.gz'), PLACES.replace('57.1', '58'));
    expect((await run(options)).enrichment.fields.latitude).toBe('58');
  });

  test('and goes when it has long been unused', async () => {
    const old = join(cache, `${'0'.repeat(32)}.mdb`);
    for (const path of [old, join(cache, 'other.txt')]) {
      writeFileSync(path, '');
      utimesSync(path, 0, 0);
    }
    await fieldsOf();
    expect(readdirSync(cache).filter((name) => /^(0{32}|other)/.test(name))).toEqual(['other.txt']);
  });
});

test.each([
  [{ lookups: { directories: ['none'] } }, 'none: There is no data.json or lookup.json here.'],
  [
    { lookups: { ids: ['to_plaice'] } },
    'names the lookup "to_plaice", which no folder in lookups.directories defines. The nearest is "to_place".',
  ],
  [{ files: { 'l/data.json': '{\n"csv_file": [],\n}' } }, 'data.json: This is not valid JSON on line 3'],
  [
    { files: { 'l/lookup.json': { metadata: [metadata], lookup: [lookup, lookup] } } },
    'The lookup "to_place" is defined twice.',
  ],
  [{ files: { 'l/places.txt.gz': '' } }, 'places.txt.gz: The table has no rows.'],
  [{ files: { 'l/places.txt.gz': gzipSync(PLACES).subarray(0, -9) } }, 'places.txt.gz: unexpected end of file.'],
  [{ table: { file_key: 'unused' } }, 'absent.gz: There is no such file.'],
  [{ table: { file_key: 'other' } }, 'The csv_file "places" names the file_key "other"'],
  [{ table: { separator: ',' } }, 'its separator is not in the first row'],
  [
    { table: { separator: undefined, seperator: '\t' } },
    'csv_file[0] has the unknown key "seperator". The nearest known one is "separator".',
  ],
  [{ table: { headers: undefined } }, 'needs headers, since use_header_row is false'],
  [
    { table: { names: ['postcode', 'town'] } },
    'the expression of "town" at position 3: "town" is no header of the table',
  ],
  [
    { table: { names: [...table.names, { name: 'n', expr: '${literal(1):mod(${latitude})}' }] } },
    'at row 3: the expression of "n" failed at position 14',
  ],
  [{ table: { indexes: [['country']] } }, 'has an index on "country", which is not among its names'],
  [{ metadata: { path: 'a[' } }, 'The metadata "1": "a[" is not valid XPath.'],
  [{ metadata: { path: '${postcode}' } }, '"postcode" is no property'],
  [{ lookup: { metadata_id: 3 } }, 'names the metadata "3"'],
  [{ lookup: { data_id: undefined } }, 'lookup[0].data_id is missing.'],
  [{ lookup: { inputs: ['country'] } }, 'has an input that is no column of "places": "country"'],
  [{ lookup: { outputs: ['county'] } }, 'has an output that is no field of the metadata "1": "county"'],
  [
    { lookup: { outputs: [{ name: 'place', expr: '${place:trim(}' }] } },
    'The lookup "to_place" has a fault in the expression of "place" at position 14',
  ],
])('a broken configuration is refused before any document: %#', async (changes, message) => {
  const error = await run(configured(changes)).catch((thrown) => thrown);
  expect([error instanceof OptionsError, error.message]).toEqual([true, expect.stringContaining(message)]);
  expect(readdirSync(cache)).toEqual([]);
});
