import MarkdownIt from 'markdown-it';
import { describe, expect, test } from 'vitest';
import { bytes, compoundFile, u8, u16, zeros } from '../../../../fixtures/binary.js';
import { converted } from '../../../../fixtures/converted.js';
import { docx, p, run } from '../../../../fixtures/docx.js';
import { flatOdf } from '../../../../fixtures/odf.js';
import { pptx, shape } from '../../../../fixtures/pptx.js';

const latexOf = async (file) => /^\$\$(.*)\$\$\n$/.exec((await converted(file)).markdown)?.[1];

/** `m('f', { num: 'a' })`. A text stands for a run, and `Pr` holds the settings. */
function m(name, parts) {
  const content = (value) => (value.startsWith('<m:') ? value : `<m:r><m:t>${value}</m:t></m:r>`);
  const { Pr: settings = {}, ...slots } = parts;
  const properties = Object.entries(settings).map(([key, value]) => `<m:${key} m:val="${value}"/>`);
  const filled = Object.entries(slots).flatMap(([key, value]) =>
    [value].flat().map((one) => `<m:${key}>${content(one)}</m:${key}>`),
  );
  return `<m:${name}><m:${name}Pr>${properties.join('')}</m:${name}Pr>${filled.join('')}</m:${name}>`;
}
const math = (content) => `<m:oMath>${content}</m:oMath>`;
const plain = (text, properties = '') => `<m:r><m:rPr>${properties}</m:rPr><m:t>${text}</m:t></m:r>`;

describe('Office Math', () => {
  test.each([
    [
      m('nary', { Pr: { chr: '∑' }, sub: 'i=1', sup: 'n', e: m('sSub', { e: 'α', sub: 'i' }) }),
      String.raw`\sum_{i=1}^{n}\alpha_{i}`,
      '∑_(i=1)^n α_i',
    ],
    [m('rad', { deg: '3', e: 'x≤y' }), String.raw`\sqrt[3]{x\le y}`, '^3√(x≤y)'],
    [m('func', { fName: 'sin', e: 'x' }), String.raw`\sin x`, 'sin x'],
    [
      m('func', { fName: m('limLow', { e: 'lim', lim: 'n→∞' }), e: 'a' }),
      String.raw`\lim_{n\to\infty}a`,
      'lim_(n→∞) a',
    ],
    [
      m('d', { Pr: { begChr: '{', endChr: '' }, e: m('eqArr', { e: ['a&amp;=1', 'b&amp;=2'] }) }),
      String.raw`\left\lbrace\begin{matrix}a=1 \\ b=2\end{matrix}\right.`,
      '{a=1; b=2',
    ],
    [
      m('m', { mr: [`<m:e>${plain('1')}</m:e><m:e>${plain('0')}</m:e>`] }),
      String.raw`\begin{matrix}1 & 0\end{matrix}`,
      '1, 0',
    ],
    [m('acc', { Pr: { chr: '\u20d7' }, e: 'v' }), String.raw`\vec{v}`, 'v\u20d7'],
    [
      m('d', { e: m('f', { Pr: { type: 'noBar' }, num: 'n', den: 'k' }) }),
      String.raw`\left(\genfrac{}{}{0pt}{}{n}{k}\right)`,
      '(n¦k)',
    ],
    [plain('per cent %', '<m:nor/>'), String.raw`\text{per cent }\%`, 'per cent %'],
  ])('case %# is LaTeX in Markdown, and one line in the text', async (content, latex, text) => {
    const file = docx(p(math(content)));
    expect([await latexOf(file), (await converted(file)).text]).toEqual([latex, `${text}\n`]);
  });

  const half = math(m('f', { num: '1', den: 'x' }));

  test('in a line it is inline, and in HTML it is MathML', async () => {
    const { markdown, html } = await converted(docx(p(run('Take ') + half)));
    expect(markdown).toBe('Take $\\frac{1}{x}$\n');
    expect(html).toContain('Take <math><mfrac><mn>1</mn><mi>x</mi></mfrac></math>');
  });

  test('on a slide it is read, and not its picture', async () => {
    const choice = shape(`<a:p><a14:m xmlns:a14="urn:a14">${half}</a14:m></a:p>`);
    const shapes = `<mc:AlternateContent><mc:Choice Requires="a14">${choice}</mc:Choice><mc:Fallback>${shape('no')}</mc:Fallback></mc:AlternateContent>`;
    expect(await latexOf(pptx([{ shapes }]))).toBe('\\frac{1}{x}');
  });

  test('what it holds is no markup to a reader that knows no mathematics', async () => {
    const attack = '&lt;img src=x&gt; [a](b) `c` *d* $e$ \\';
    const { markdown, html } = await converted(docx(p(run('x ') + math(plain(attack) + plain(attack, '<m:nor/>')))));
    expect(new MarkdownIt({ html: true }).render(markdown)).not.toMatch(/<(img|a|code|em)/);
    expect([markdown.match(/(?<!\\)\$/g).length, html.includes('<img')]).toEqual([2, false]);
  });

  test('dollar signs in the text are not taken for an equation, and prices are left alone', async () => {
    expect((await converted(docx(p('$x$ and $2+2$') + p('$5 or $10')))).markdown).toBe(
      '\\$x$ and \\$2+2$\n\n$5 or $10\n',
    );
  });
});

test('MathML', async () => {
  const content = `<semantics><mrow><munderover><mo>∫</mo><mn>0</mn><mi>π</mi></munderover><mi>cos</mi><mfenced><mover><mi>t</mi><mo>˙</mo></mover></mfenced></mrow><annotation>source</annotation></semantics>`;
  const frame = `<draw:frame><draw:object><math xmlns="http://www.w3.org/1998/Math/MathML">${content}</math></draw:object></draw:frame>`;
  expect(await latexOf(flatOdf('text', `<text:p>${frame}</text:p>`))).toBe(
    String.raw`\int_{0}^{\pi}\cos\left(\dot{t}\right)`,
  );
});

describe('Equation Editor and MathType', () => {
  const embedded = (...records) =>
    docx(p('<w:r><w:object><o:OLEObject r:id="oleObject"/></w:object></w:r>'), [
      {
        kind: 'oleObject',
        target: 'oleObject1.bin',
        content: compoundFile({ 'Equation Native': bytes(u16(28), zeros(26), records) }),
      },
    ]);
  const [end, noLine] = [u8(0), u8(1, 1)];
  const line = (...content) => [u8(1, 0), content, end];
  const character = (text) => [u8(2, 0, 0x83), u16(text.charCodeAt(0))];
  const template = (selector, variation, ...slots) => [u8(3, 0, selector, variation, 0), slots, end];

  test('version 5, after its fonts and preferences', async () => {
    const preferences = u8(18, 0, 2, 0x21, 0x2f, 0x45, 0x8f, 1, 0x41, 0xf0, 2, 1, 0, 0);
    const header = [
      u8(5, 1, 0, 6, 0),
      'DSMT6\0',
      u8(0, 19),
      'WinAllBasicCodePages\0',
      u8(17, 5),
      'Symbol\0',
      preferences,
      u8(10),
    ];
    const squared = [character('x'), template(28, 0, u8(11), noLine, line(character('2')))];
    const file = embedded(
      header,
      line(template(1, 3, line(template(11, 0, line(squared), line(character('π')))), character('('), character(')'))),
      end,
    );
    expect(await latexOf(file)).toBe(String.raw`\left(\frac{x^{2}}{\pi}\right)`);
    expect((await converted(file)).members).toEqual([]);
  });

  test('one that cannot be read stays a child', async () => {
    expect((await converted(embedded(u8(3, 1, 1, 3, 0, 2)))).members).toMatchObject([{ name: 'oleObject1.bin' }]);
  });
});
