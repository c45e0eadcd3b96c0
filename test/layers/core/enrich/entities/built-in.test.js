import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BLOCK, EntityScanner } from '../../../../../layers/core/enrich/entities/scanner.ts';
import { compileSearches } from '../../../../../layers/core/enrich/entities/searches.ts';
import { prepare } from '../../../../../layers/core/enrich/prepare.ts';
import { builtInEntities } from '../../../../../layers/core/model/enrichment-options.ts';
import { parseOptions } from '../../../../../layers/core/model/options.ts';
import { seeded } from '../../../../fixtures/arbitraries.js';
import { enrichedText, textEnricher } from '../../../../fixtures/enriched.js';

const found = async (type, text, options) =>
  (await enrichedText(text, { entities: [type], ...options })).enrichment.entities.map(({ text, value }) => [
    text,
    value,
  ]);

/** In `finds`, «…» marks the entity, and its value follows where that differs. */
const CASES = {
  email: {
    finds: [
      ['Write to «a.b+c@example.com».'],
      ['<«Sales@Mail.Example.CO.UK»>', 'sales@mail.example.co.uk'],
      ["'«o'neil@example.org»'"],
      ['mailto:«jörg@bücher.de»?subject=x'],
      ['请联系«li@example.cn»谢谢'],
      ['ask...«me@example.com».Afterwards rest'],
      ['«me@example.com»-or call'],
      ['«root@host.local»'],
      ['«a@example.xn--p1ai»'],
    ],
    passes: [
      'logo@2x.png',
      '5 @ 3.50',
      'user@localhost',
      '@example.com',
      'end.@example.com',
      `${'a'.repeat(70)}@example.com`,
    ],
  },
  url: {
    finds: [
      ['See «https://example.com/a?b=1&c=2#d».'],
      ['(at «HTTP://Example.COM:80»)', 'http://example.com/'],
      ['«https://example.org/wiki/Pear_(fruit)», and'],
      ['[text](«https://example.org/x»)'],
      ['“«www.example.com/shop»”', 'http://www.example.com/shop'],
      ['«ftp://user:secret@192.0.2.1/f.txt»'],
      ['«http://[2001:db8::1]:8080/»'],
      ['见«https://example.cn/a»。'],
    ],
    passes: ['http://', 'javascript://x', 'www.notadomain', 'awww.so.cute', 'me@www.example.com', 'http://a:99999/'],
  },
  'ip-address': {
    finds: [
      ['from «192.0.2.17».'],
      ['«10.0.0.1»:8080'],
      ['«198.51.100.0»/24'],
      ['at «2001:0DB8:0:0:0:0:0:1».', '2001:db8::1'],
      ['[«fe80::1ff:fe23:4567:890a»]'],
      ['host «::1» up'],
      ['«::ffff:192.0.2.1»', '::ffff:c000:201'],
      ['IPv6:«2001:db8::7»: refused'],
    ],
    passes: [
      '256.1.1.1',
      '1.2.3.4.5',
      '010.1.1.1',
      'version 1.2.3.4',
      'v1.2.3.4',
      '12:30:45',
      '00:1a:2b:3c:4d:5e',
      'std::face',
      'Vec3::add',
      '01:23:45:67:89:ab:cd:ef:01:23',
    ],
  },
  'credit-card': {
    finds: [
      ['«4111111111111111»'],
      ['card «4111 1111 1111 1111» 123', '4111111111111111'],
      ['12 «5555-5555-5555-4444», 12/29', '5555555555554444'],
      ['«3782 822463 10005»', '378282246310005'],
      ['«3056 930902 5904»', '30569309025904'],
      ['«2223\u00a00031\u00a02200\u00a03222»', '2223003122003222'],
      ['«6011 1111\n1111 1117»', '6011111111111117'],
      ['«6205 5000 0000 0000 004»', '6205500000000000004'],
      ['in 2024 «4242 4242 4242 4242»', '4242424242424242'],
      ['x,«4222222222222»,7'],
    ],
    passes: [
      '4111 1111 1111 1112',
      '1234567812345670',
      '0.4111111111111111',
      '41111111111111111111',
      'A4111111111111111',
      '4111\t1111\t1111\t1111',
      '4111\n1111\n1111\n1111',
      'XX12 4111 1111 1111 1111 00',
    ],
  },
  iban: {
    finds: [
      ['«GB82 WEST 1234 5698 7654 32» BIC X', 'GB82WEST12345698765432'],
      ['IBAN:«DE89370400440532013000».'],
      ['«fr14 2004 1010 0505 0001 3m02 606»', 'FR1420041010050500013M02606'],
      ['«NO93 8601 1117 947»', 'NO9386011117947'],
      ['«BE68 5390\n0754 7034» FROM', 'BE68539007547034'],
    ],
    passes: [
      'GB82 WEST 1234 5698 7654 33',
      'DE8937040044053201300',
      'DE893704004405320130001',
      'ZZ89370400440532013000',
    ],
  },
  'us-ssn': {
    finds: [['«123-45-6789».'], ['«078 05 1120»', '078-05-1120'], ['SSN: «219099999»', '219-09-9999']],
    passes: [
      '000-12-3456',
      '666-12-3456',
      '912-12-3456',
      '123-00-4567',
      '123-45-0000',
      'order 219099999',
      '1-123-45-6789',
      '123-45-6789-1',
      '123-45 6789',
    ],
  },
  'uk-nino': {
    finds: [['«AB123456C»'], ['NI «JG 10 37 59 A».', 'JG103759A'], ['«ab123456c»', 'AB123456C']],
    passes: ['QQ123456C', 'GB123456A', 'AO123456A', 'AB123456E', 'AB1234567C', 'at 100000 a year'],
  },
  postcode: {
    finds: [
      ['London «SW1A 1AA».'],
      ['«AB1 2CD»'],
      ['«M11AE»', 'M1 1AE'],
      ['Ottawa ON «K1A0B1»', 'K1A 0B1'],
      ['Springfield, IL «62704»'],
      ['Salem, OR «97301-1234»'],
      ['New York «10001».'],
      ['Zip code: «02134»'],
    ],
    passes: ['QX1 1AA', 'B52CK', 'costs 62704', 'user ID 12345', 'CA 123456', 'CA 12345.67'],
  },
  date: {
    finds: [
      ['«2024-03-01»T09:30:00Z'],
      ['«2024/3/1»', '2024-03-01'],
      ['«03/04/2024»', '2024-03-04'],
      ['«25/12/99»', '1999-12-25'],
      ['«03.04.2024».', '2024-04-03'],
      ['on «March 1st, 2024»', '2024-03-01'],
      ['«Sept. 9 2024»', '2024-09-09'],
      ['the «29th of February 2024»', '2024-02-29'],
      ['«1-MAR-24»', '2024-03-01'],
      ['am «3. März 2024»', '2024-03-03'],
      ['le «1er août 2024»', '2024-08-01'],
      ['«5 de mayo de 2024»', '2024-05-05'],
      ['于«2024年3月1日»', '2024-03-01'],
      ['«1 March\n2024»', '2024-03-01'],
    ],
    passes: [
      '2023-02-29',
      '13/13/2024',
      '1.2.10',
      '10.0.19041.1',
      '31 June 2024',
      '3 apples 2024',
      'page 3, 2024',
      '12-34-56',
      '1.2.3.2024',
    ],
  },
  money: {
    finds: [
      ['costs «$1,234.50».', '1234.50 USD'],
      ['«€ 1.234,5»', '1234.50 EUR'],
      ['für «1.234 €» netto', '1234.00 EUR'],
      ['«1 234,56 €»', '1234.56 EUR'],
      ['in 2024 «500 EUR»', '500.00 EUR'],
      ["«CHF 1'250.00»", '1250.00 CHF'],
      ['«£2.5m» a year', '2500000.00 GBP'],
      ['«US$ 3 billion»', '3000000000.00 USD'],
      ['«1,5 Mio. €»', '1500000.00 EUR'],
      ['«$20 CAD»', '20.00 CAD'],
      ['«HK$88»', '88.00 HKD'],
      ['owes «-$5.25»', '-5.25 USD'],
      ['«₹12,34,567»', '1234567.00 INR'],
      ['«$1.299» a litre', '1.299 USD'],
      ['«40 dollars»', '40.00 USD'],
      ['«3 million euros»', '3000000.00 EUR'],
      ['2 «€20»', '20.00 EUR'],
      ['約«1,000円»', '1000.00 JPY'],
      ['«$9,007,199,254,740,993.01»', '9007199254740993.01 USD'],
      ['«USD1200»', '1200.00 USD'],
    ],
    passes: ['$A$1', 'PHP 7', 'TRY 2 more', '$HOME', 'THE 100', '12 pounds of pears', '$1abc', 'EUROPE 2020'],
  },
  phone: {
    finds: [
      ['«+44 20 7946 0958».', '+442079460958'],
      ['«+44 (0)20 7946 0958»', '+442079460958'],
      ['(«+1 415-555-2671»)', '+14155552671'],
      ['«(+41) 44 668 18 00» 2024', '+41446681800'],
      ['«+33.1.23.45.67.89»', '+33123456789'],
      ['«+14155552671»'],
      ['«+44 020 7946 0958»', '+442079460958'],
      ['«+39 06 6988 4857»', '+390669884857'],
      ['«1 (415) 555-2671» 12', '+14155552671'],
      ['«(415) 555-2671 ext. 12»', '+14155552671;ext=12'],
      ['«415.555.2671»', '+14155552671'],
      ['«1-800-555-0199»', '+18005550199'],
      ['«(555) 123-4567»', '+15551234567'],
      ['ring «020 7946 0958» 24 hours', '+442079460958'],
      ['«(0161) 496 0000»', '+441614960000'],
      ['Tel: «4155552671»', '+14155552671'],
      ['«+44 7700 900123»', '+447700900123'],
    ],
    passes: [
      '4155552671',
      '123-45-6789',
      '01/02/2024 10',
      '+1 234',
      '+999 1234 5678',
      '4111 1111 1111 1111',
      '978-0-306-40615-7',
      '192.168.100.1000',
      '+1.2345678',
      '+44.1234567',
      '+1 234 5678',
      '0.0207946095',
      'GB82 WEST 1234 5698 7654 32',
      'DE89 3704 0044 0532 0130 00',
      '100-200-3000',
      '1 020 794 609 58',
    ],
  },
};

test('every built-in entity has its cases', () => {
  expect(Object.keys(CASES).sort()).toEqual([...builtInEntities].sort());
});

describe.each(Object.entries(CASES))('%s', (type, { finds, passes }) => {
  test.each(finds)('is found in %j', async (marked, value) => {
    const [, text] = /«(.*)»/s.exec(marked);
    expect(await found(type, marked.replace(/[«»]/g, ''))).toEqual([[text, value ?? text]]);
  });

  test.each(passes)('is not found in %j', async (text) => {
    expect(await found(type, text)).toEqual([]);
  });
});

test('neighbours are told apart', async () => {
  const values = async (type, text) => (await found(type, text)).map(([, value]) => value);
  expect(await values('phone', '415-555-2671 415-555-2672/+44 20 7946 0958')).toEqual([
    '+14155552671',
    '+14155552672',
    '+442079460958',
  ]);
  expect(await values('money', '10 € 20 €, $5-$10')).toEqual(['10.00 EUR', '20.00 EUR', '5.00 USD', '10.00 USD']);
  expect(await values('date', '01/02/2024-03/04/2024')).toEqual(['2024-01-02', '2024-03-04']);
  expect(await values('email', 'a@example.com,b@example.com;c@example.com')).toHaveLength(3);
  expect(await values('credit-card', '4111 1111 1111 1111 5555 5555 5555 4444')).toHaveLength(2);
});

test('the regions decide national numbers, the order of a date and whose dollar it is', async () => {
  const regions = ['DE', 'AU'];
  expect(await found('phone', '030 901820 and (415) 555-2671', { regions })).toEqual([['030 901820', '+4930901820']]);
  expect(await found('date', '03/04/2024', { regions })).toEqual([['03/04/2024', '2024-04-03']]);
  expect(await found('money', '$5', { regions })).toEqual([['$5', '5.00 AUD']]);
  await expect(found('phone', '', { regions: ['UK'] })).rejects.toThrow("has UK, which is no country's code");
});

test('whatever the text, each entity is the slice that its offsets name, and they are in order', async () => {
  const enrich = await textEnricher({ entities: [...builtInEntities] });
  const samples = Object.values(CASES).flatMap(({ finds }) => finds.map(([marked]) => marked.replace(/[«»]/g, '')));
  const piece = fc.oneof(fc.constantFrom(...samples), fc.constantFrom(...' \n\t.,:-+@$€()/019aZ😀'));
  const holds = async (pieces) => {
    const text = pieces.join('');
    const { entities } = (await enrich(text, { isProse: false })).enrichment;
    expect(entities.map(({ start, end }) => text.slice(start, end))).toEqual(entities.map((entity) => entity.text));
    expect(entities).toEqual(entities.toSorted((a, b) => a.start - b.start));
  };
  await fc.assert(fc.asyncProperty(fc.array(piece, { maxLength: 30, size: 'max' }), holds), {
    ...seeded,
    numRuns: 500,
  });
});

test('each is found the same wherever the edge of a block falls in it', async () => {
  const { plan } = await prepare(parseOptions({ entities: [...builtInEntities] }));
  const searches = (await compileSearches(plan.entities))();
  const scan = (text) => {
    const scanner = new EntityScanner(searches, []);
    return [...scanner.add(text), ...scanner.finish()].map(({ type, text: written }) => `${type} ${written}`);
  };
  const line = Object.values(CASES)
    .map(({ finds }) => finds[0][0].replace(/[«»]/g, ''))
    .concat('Springfield, IL 62704', 'March 1, 2024', '40 dollars')
    .join(' | ');
  const expected = scan(line);
  for (let shift = 0; shift < line.length; shift++)
    expect(scan(`${'\n'.repeat(BLOCK - shift)}${line}${'\n'.repeat(5000)}`)).toEqual(expected);
});
