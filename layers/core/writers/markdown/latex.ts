// An equation as LaTeX. Nothing in the result is markup to a Markdown reader that knows no mathematics.
import { type Formula, isEmpty } from '../../model/formula.js';

function commands(pairs: string): [string, string][] {
  return [...pairs.matchAll(/(\S) (\S+)/gu)].map(([, character = '', name]) => [character, `\\${name} `]);
}

const SYMBOLS = new Map([
  ...commands(`
    α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ϑ vartheta ι iota κ kappa λ lambda μ mu
    ν nu ξ xi π pi ϖ varpi ρ rho ϱ varrho σ sigma ς varsigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi ω omega
    Γ Gamma Δ Delta ∆ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega
    ∑ sum ∏ prod ∐ coprod ∫ int ∬ iint ∭ iiint ∮ oint ⋂ bigcap ⋃ bigcup ⋀ bigwedge ⋁ bigvee
    ± pm ∓ mp × times ÷ div · cdot ⋅ cdot ∙ bullet ∘ circ * ast ∗ ast ⊕ oplus ⊗ otimes ∩ cap ∪ cup ∧ wedge ∨ vee ¬ neg
    < lt > gt ≤ le ≥ ge ≠ ne ≈ approx ≡ equiv ≅ cong ∼ sim ~ sim ≃ simeq ∝ propto ≪ ll ≫ gg ⊥ perp ∥ parallel
    ∈ in ∉ notin ∋ ni ⊂ subset ⊃ supset ⊆ subseteq ⊇ supseteq ∅ emptyset ∖ setminus ∀ forall ∃ exists
    → to ← leftarrow ↔ leftrightarrow ⇒ Rightarrow ⇐ Leftarrow ⇔ Leftrightarrow ↦ mapsto ↑ uparrow ↓ downarrow
    ∞ infty ∂ partial ∇ nabla ℏ hbar ℓ ell ℵ aleph ∠ angle √ surd ∴ therefore … ldots ⋯ cdots ⋮ vdots ⋱ ddots
    ℝ mathbb{R} ℕ mathbb{N} ℤ mathbb{Z} ℚ mathbb{Q} ℂ mathbb{C} ^ hat{} \` grave{} \\ backslash
    | vert ∣ vert ‖ Vert ⟨ langle ⟩ rangle \u2329 langle \u232a rangle ⌊ lfloor ⌋ rfloor ⌈ lceil ⌉ rceil { lbrace } rbrace`),
  ...[...'#%&_$'].map((character): [string, string] => [character, `\\${character}`]),
  ['−', '-'],
  ['′', "'"],
  ['°', '{}^\\circ '],
  ['ⅆ', 'd'],
  ['ⅇ', 'e'],
]);

const ACCENTS = new Map(
  commands(`
    \u0302 hat ^ hat ˆ hat \u0303 tilde ~ tilde ˜ tilde \u0304 bar \u0305 overline ¯ overline ‾ overline \u0307 dot ˙ dot
    \u0308 ddot ¨ ddot \u20d7 vec → vec \u030c check ˇ check \u0301 acute ´ acute \u0300 grave \` grave \u0306 breve
    ⏞ overbrace ⏟ underbrace \u0332 underline _ underline`),
);
const FUNCTIONS =
  /^((arc)?(sin|cos|tan)|(sin|cos|tan|cot)h|cot|sec|csc|exp|log|ln|lg|lim|max|min|sup|inf|det|dim|gcd|arg|deg|ker)$/;
const TAKES_LIMITS = /^([∑∏∐⋂⋃⋀⋁∫∬∭∮]|lim|max|min|sup|inf)$/;
const STRETCHING_FENCE = /^[()[\]{}|∣‖⟨⟩\u2329\u232a⌊⌋⌈⌉]?$/;

export function latexOf(formula: Formula): string {
  return latex(formula)
    .replace(/(\\[A-Za-z]+) +(?=[}^_\\])/g, '$1')
    .replace(/ +/g, ' ')
    .replace(/\](?=[(:[])/g, '] ')
    .trim();
}

function symbols(text: string): string {
  return text.replace(/[^A-Za-z\d]/gu, (character) => {
    if (/[\u2061-\u2064\u200b]/.test(character)) return '';
    // Editors may store a variable as one of Unicode's italic letters.
    const plain = /[\u{1d434}-\u{1d467}\u{1d6e2}-\u{1d71b}ℎ]/u.test(character)
      ? character.normalize('NFKC')
      : character;
    return SYMBOLS.get(plain) ?? (/[\s\p{Cc}]/u.test(plain) ? ' ' : plain);
  });
}

function words(text: string): string {
  if (FUNCTIONS.test(text.trim())) return `\\${text.trim()} `;
  return text
    .split(/( *[^\P{L}\p{sc=Greek}](?:[^\P{L}\p{sc=Greek}]| )*)/u)
    .map((part, index) => (index % 2 ? `\\text{${part}}` : symbols(part)))
    .join('');
}

function latex(formula: Formula): string {
  const braced = (part: Formula | undefined, sign = '') => (part ? `${sign}{${latex(part)}}` : '');
  switch (formula.type) {
    case 'text':
      return formula.upright ? words(formula.text) : symbols(formula.text);
    case 'row':
      return formula.items.map(latex).join('');
    case 'fraction':
      return `${formula.noBar ? '\\genfrac{}{}{0pt}{}' : '\\frac'}${braced(formula.numerator)}${braced(formula.denominator)}`;
    case 'root':
      return `\\sqrt${formula.degree ? `[${latex(formula.degree)}]` : ''}${braced(formula.base)}`;
    case 'scripts': {
      const { base, lower, upper, stacked } = formula;
      if (stacked && !(base.type === 'text' && TAKES_LIMITS.test(base.text.trim()))) {
        const over = upper ? `\\overset${braced(upper)}${braced(base)}` : latex(base);
        return lower ? `\\underset${braced(lower)}{${over}}` : over;
      }
      const standsAlone = (base.type === 'text' && !isEmpty(base)) || base.type === 'fenced';
      return (standsAlone ? latex(base) : braced(base)) + braced(lower, '_') + braced(upper, '^');
    }
    case 'fenced': {
      const { open, close, content } = formula;
      if (![open, close].every((fence) => STRETCHING_FENCE.test(fence)))
        return symbols(open) + latex(content) + symbols(close);
      return `\\left${symbols(open) || '.'}${latex(content)}\\right${symbols(close) || '.'}`;
    }
    case 'accent': {
      const { base, mark, below } = formula;
      const command = below && /[¯‾]/.test(mark) ? '\\underline' : ACCENTS.get(mark)?.trim();
      return (command ?? `\\${below ? 'under' : 'over'}set{${symbols(mark)}}`) + braced(base);
    }
    case 'matrix':
      return `\\begin{matrix}${formula.rows.map((row) => row.map(latex).join(' & ')).join(' \\\\ ')}\\end{matrix}`;
  }
}
