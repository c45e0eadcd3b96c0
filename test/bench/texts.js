// Seeded texts for the benchmark of enrichment. Entities differ from one another, so that no cache could help.

let state = 1;
export function below(limit) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * limit);
}
const oneOf = (list) => list[below(list.length)];
const digits = (count) => Array.from({ length: count }, () => below(10)).join('');

const SYLLABLES = [...'bdfghklmnprstvw'].flatMap((consonant) => [...'aeiou'].map((vowel) => consonant + vowel));
const wordOf = (index) => SYLLABLES[index % 75] + (index >= 75 ? wordOf(Math.floor(index / 75) - 1) : '');
const capital = (word) => word[0].toUpperCase() + word.slice(1);

/** They are made as the text's words are, so they share their beginnings. */
export const surnames = Array.from({ length: 100_000 }, (_, index) => `${capital(wordOf(index))}son`);

export function postcodeOf(index) {
  const letter = (place) => String.fromCharCode(65 + (Math.floor(index / place) % 26));
  return `${letter(26 ** 3 * 100)}${letter(26 ** 2 * 100)}${Math.floor(index / 6760) % 10} ${Math.floor(index / 676) % 10}${letter(26)}${letter(1)}`;
}

function card() {
  const start = `4${digits(14)}`;
  const sum = [...start].reduce(
    (total, digit, place) => total + (place % 2 ? +digit : ((2 * digit) % 10) + (digit > 4)),
    0,
  );
  return `${start}${(10 - (sum % 10)) % 10}`.replace(/....(?!$)/g, '$& ');
}

function iban() {
  const account = digits(18);
  return `DE${`${98n - (BigInt(`${account}131400`) % 97n)}`.padStart(2, '0')}${account}`;
}

const day = () => `${2000 + below(30)}-0${1 + below(9)}-${10 + below(18)}`;
const ENTITIES = [
  () => `${wordOf(below(1e5))}@${wordOf(below(1e3))}.example`,
  () => oneOf([`+44 20 7946 0${digits(3)}`, `(${oneOf([202, 312, 415])}) 555-${digits(4)}`]),
  () => `https://${wordOf(below(1e3))}.example/${wordOf(below(1e5))}?id=${digits(4)}`,
  () => `10.${below(256)}.${below(256)}.${below(256)}`,
  card,
  iban,
  () => `${100 + below(500)}-${10 + below(90)}-${1000 + below(9000)}`,
  () => `AB ${digits(2)} ${digits(2)} ${digits(2)} C`,
  () => `SW${1 + below(20)} ${below(10)}AB`,
  () => oneOf([day(), `${1 + below(28)} March ${2000 + below(30)}`]),
  () => `${oneOf([...'$€£'])}${1 + below(999)},${digits(3)}.${digits(2)}`,
];

function filled(characters, piece) {
  state = 1;
  const pieces = [];
  for (let length = 0; length < characters; length += pieces.at(-1).length) pieces.push(piece());
  return pieces.join('');
}

/** Sentences from 50,000 words, the short ones commonest, with plain numbers, names, and an entity in every third. */
export const letters = (characters) =>
  filled(characters, () => {
    const words = Array.from({ length: 12 + below(16) }, () => wordOf(Math.floor(50_000 ** (below(1e6) / 1e6))));
    if (below(3) === 0) words[3] = oneOf(ENTITIES)();
    if (below(3) === 0) words[7] = `${below(3000)}`;
    if (below(20) === 0) words[10] = `Ms ${surnames[below(100)]}`;
    return `${capital(words.join(' '))}${oneOf(['. ', '. ', '’s.\n\n'])}`;
  });

/** The hard case: a sheet of little but numbers, with a date in every row. */
export const ledger = (characters) =>
  filled(characters, () => {
    const amounts = Array.from({ length: 4 }, () => `${below(1e5)}.${digits(2)}`);
    return `${[digits(8), day(), wordOf(below(5e4)), below(100), ...amounts, digits(12)].join('\t')}\n`;
  });
