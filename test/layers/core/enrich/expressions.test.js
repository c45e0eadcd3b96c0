// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are NiFi's expressions
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileExpression } from '../../../../layers/core/enrich/expressions/expression.ts';
import { ExpressionError } from '../../../../layers/core/enrich/expressions/syntax.ts';
import { seeded } from '../../../fixtures/arbitraries.js';

const VALUES = {
  file: 'late pear crop.txt',
  'two words': 'quoted',
  size: '100',
  price: '2.50',
  blank: ' \t',
  yes: 'TRUE',
  row: '"Cox, Orange",7,late',
  time: '1718548205123',
  day: '2024-02-29',
  which: 'size',
  sneaky: '${size}',
};
const known = { names: [...Object.keys(VALUES), 'none'], kind: 'field' };
const evaluate = (source) => compileExpression(source, known)((name) => VALUES[name]);

/** A line for each: the expression, an arrow, and its result. */
const table = ({ raw: [text] }) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.trim().replaceAll('§', '$').split(/ → ?/));

test.each(table`
  a §{size} b §{none}. → a 100 b .
  §{ 'two words' : toUpper( ) } → QUOTED
  §{"two words"} → quoted
  §{'§{which}'} → 100
  §{§{size}:plus(1)} → 101
  §{literal('§{size}/§{file:length()}')} → 100/18
  §{literal("it's \"so\"\t\\ \d"):escapeJson()} → it's \"so\"\t\\ \\d
  §{literal('a}b'):replace('§{', '')} → a}b
  §§{size} §§§{size} §§5 → §{size} §100 §§5
  §{sneaky} → §{size}
  §{none:isNull()} §{size:notNull()} §{blank:isEmpty()} §{none:isEmpty()} → true true true true
  §{size:equals(100)} §{size:equals('1')} §{none:equals('')} §{yes:equalsIgnoreCase('true')} → true false false true
  §{size:gt(99.5)} §{size:ge(100)} §{size:lt(§{price})} §{size:le(100)} §{file:lt(1)} → true true false true false
  §{yes:and(§{size:gt(1)})} §{yes:not():or(false)} §{size:in(1, '100')} → true false true
  §{yes:ifElse('y', §{size:divide(0)})} §{none:ifElse('y', 'n')} → y n
  §{literal('{"a":1}'):isJson()} §{size:isJson()} → true false
  §{none:replaceNull('x')} §{blank:replaceEmpty('y')} §{size:replaceNull('z')} → x y 100
  §{none:toUpper():trim():isNull()} §{none:length()} §{none:append('a'):prepend('b')} → true 0 ba
  §{file:substring(5, 9)}|§{file:substring(15)}|§{file:substring(5, 99)}| → pear|txt||
  §{file:substringBefore(' ')}|§{file:substringBeforeLast(' ')}|§{file:substringBefore('?')} → late|late pear|late pear crop.txt
  §{file:substringAfter(' ')}|§{file:substringAfterLast('.')} → pear crop.txt|txt
  §{row:getDelimitedField(1)}|§{row:getDelimitedField(3)}|§{row:getDelimitedField(1, ',', '"', '\\', true)} → "Cox, Orange"|late|Cox, Orange
  §{file:replace('.', '§&')} → late pear crop§&txt
  §{file:replaceFirst('[aeo]', '_')} §{file:replaceAll('\..*', '')} → l_te pear crop.txt late pear crop
  §{file:replaceAll('(?i)(\p{Alpha}+) (PEAR)', '§2\§§10')} → pear§late0 crop.txt
  §{literal(', , a, , b, '):replaceAll('^(, )+|(, )+(?=, |§)', '')} → a, b
  §{file:replaceByPattern('early.*:1, late.*:2')} → 2
  §{size:padLeft(5, '0')} §{size:padRight(5)} §{size:repeat(2)} → 00100 100__ 100100
  §{file:startsWith('late')} §{file:endsWith('x')} §{file:contains('pear')} → true false true
  §{file:find('p.ar')} §{file:matches('p.ar')} §{file:matches('l|late.*')} §{file:matches('(?i)LATE.*')} → true false true true
  §{file:indexOf('p')} §{file:lastIndexOf('p')} §{none:indexOf('p')} → 5 13 -1
  §{literal('<é & "x">'):escapeXml()} §{literal('é€<'):escapeHtml3()} §{literal('é€α'):escapeHtml4()} → &lt;é &amp; &quot;x&quot;&gt; &eacute;€&lt; &eacute;&euro;&alpha;
  §{literal('&lt;&#233;'):unescapeXml()} §{literal('&euro;'):unescapeHtml4()} §{literal('\\u00e9\\/'):unescapeJson()} → <é € é/
  §{row:escapeCsv()} §{row:escapeCsv():unescapeCsv():equals(§{row})} → """Cox, Orange"",7,late" true
  §{literal('a b/é&'):urlEncode()} §{literal('a+b%2F&='):urlDecode()} → a+b%2F%C3%A9%26 a b/&=
  §{size:base64Encode()} §{literal('w6k='):base64Decode()} §{literal('abc'):hash('MD5')} → MTAw é 900150983cd24fb0d6963f7d28e17f72
  §{literal('www.example.com'):UUID5('6ba7b810-9dad-11d1-80b4-00c04fd430c8')} → 2ed6657d-e927-568b-95e1-2665a8aea6a2
  §{size:plus(1)} §{size:minus(101)} §{size:divide(12)} §{size:mod(12)} §{size:multiply(§{price})} → 101 -1 8 4 250.0
  §{size:divide(8.0)} §{price:toNumber()} §{size:toDecimal()} §{size:multiply(1e6)} §{file:plus(1):isNull()} → 12.5 2 100.0 1.0E8 true
  §{literal(9007199254740993):plus(2)} §{literal('0x1F'):toNumber()} → 9007199254740995 31
  §{size:toRadix(16, 4)} §{literal('zz'):fromRadix(36)} → 0064 1295
  §{price:math('round')} §{price:math('rint')} §{size:math('sqrt')} §{size:math('max', 7)} §{price:math('pow', 2)} → 3 2.0 10.0 100 6.25
  §{time:format("yyyy-MM-dd'T'HH:mm:ss.SSSXXX")} → 2024-06-16T14:30:05.123Z
  §{time:format('EEEE, d MMMM yy h:mm a z Z', 'America/Chicago')} → Sunday, 16 June 24 9:30 AM CDT -0500
  §{time:format("EEE D w u k 'o''clock' XXX", 'GMT+09:30')} → Mon 169 25 1 24 o'clock +09:30
  §{day:toDate('yyyy-MM-dd')} → Thu Feb 29 00:00:00 UTC 2024
  §{day:toDate('yyyy-MM-dd', 'Asia/Tokyo'):toNumber()} §{day:format('dd.MM.')} → 1709132400000 29.02.
  §{day:toDate('yyyy-MM-dd'):plus(86400000):format('MMM d')} → Mar 1
  §{literal('3 jul 99 12:05 AM PDT'):toDate('d MMM yy hh:mm a z'):format('yyyyMMddHHmm')} → 199907030705
  §{literal('202403101530+0100'):toInstant('yyyyMMddHHmmZ', 'UTC'):formatInstant('HH:mm', 'UTC')} → 14:30
  §{time:toDate():toMicros()} §{now():gt(§{time})} §{random():ge(0)} §{UUID():length()} → 1718548205123000 true true 36
  §{anyAttribute('size', 'file'):contains('pear')} §{allAttributes('size', 'file'):contains('pear')} → true false
  §{allAttributes('size', 'none', 'price'):join('+'):append('!')} §{allMatchingAttributes('s.*'):count()} → 100+2.50! 2
  §{allDelineatedValues(§{file}, ' '):length():gt(4):count()} §{anyDelineatedValue(§{file}, ' '):equals('pear')} → 1 true
`)('%s gives %s', (source, result) => {
  expect(evaluate(source)).toBe(result);
});

test.each(table`
  a §{size → at position 9: expected ":" or "}", but found the end
  §{two words} → at position 7: expected ":" or "}", but found "w"
  §{} → at position 3: expected a name or a function, but found "}"
  §{file:replace(' ' '')} → at position 20: expected "," or ")", but found "'"
  §{file:append(x)} → at position 15: expected a quoted text, a number, true, false or an expression, but found "x"
  §{file:append('x)} → at position 15: this quote is never closed
  §{file:toUper()} → at position 8: there is no function toUper. The nearest is toUpper
  §{file:constructor()} → at position 8: there is no function constructor
  §{literal('\t§{file:trim(1)}')} → at position 21: trim() takes 0 arguments, not 1
  §{file:substring()} → at position 8: substring() takes 1 to 2 arguments, not 0
  §{trim()} → at position 3: trim() needs a subject
  §{file:now()} → at position 8: now() takes no subject
  §{fiel} → at position 3: "fiel" is no field. The nearest is "file"
  §{hostname()} → at position 3: hostname() is not supported
  §{file:find('(')} → at position 8: in find(), the pattern is not valid: unterminated group
  §{time:format('yyyy T')} → at position 8: in format(), "T" means nothing in a date pattern
  §{time:format('yyyy', 'Mars/Base')} → at position 8: in format(), the time zone is unknown
`)('%s is refused before any document: %s', (source, message) => {
  expect(() => compileExpression(source, known)).toThrow(message);
});

test.each(table`
  §{size:divide(0)} → at position 8: in divide(), division by zero
  §{file:toDate('yyyy')} → at position 8: in toDate(), the value does not fit the date pattern
  §{literal('2023-02-29'):toDate('yyyy-MM-dd')} → the value does not fit the date pattern
  §{file:repeat(§{time})} → the result would be over 1000000 characters long
`)('%s fails on the value: %s', (source, message) => {
  const expression = compileExpression(source, known);
  expect(() => expression((name) => VALUES[name])).toThrow(message);
});

test('any text either compiles or is refused with a position', () => {
  const token = fc.constantFrom(
    '${',
    '}',
    'size',
    ':',
    'plus',
    'find',
    'format',
    'literal',
    '(',
    ')',
    ',',
    "'",
    '"',
    '\\',
    '1',
    '$',
    ' ',
  );
  const holds = (tokens) => {
    try {
      expect(typeof evaluate(tokens.join(''))).toBe('string');
    } catch (error) {
      expect(error).toBeInstanceOf(ExpressionError);
    }
  };
  fc.assert(fc.property(fc.array(token, { maxLength: 14, size: 'max' }), holds), { ...seeded, numRuns: 2000 });
  expect(() => evaluate('${'.repeat(5000))).toThrow('more than 100 deep');
});
