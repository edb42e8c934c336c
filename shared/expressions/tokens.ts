import { type Elsewhere, ExpressionError, type Span, type TimeReference } from './syntax.ts';

export type Token = Span &
  (
    | { kind: 'number'; value: number }
    | { kind: 'string' | 'name' | 'symbol'; text: string }
    | { kind: 'bracketed'; text: string; elsewhere?: Elsewhere }
    | { kind: 'end' }
  );

// Text pasted from a manual has typographic quotes and minus signs; `#` starts a comment.
const TOKEN = new RegExp(
  [
    /(?<space>\s+|#[^\n]*)/,
    // A name may start with a digit, so a number must not run on into one.
    /(?<number>(?:\d+\.\d*|\.\d+|\d+(?!\.))(?:[eE][+-]?\d+)?(?![\p{L}\d_]))/u,
    /(?<name>[\p{L}\d_]+)/u,
    /["“](?<string>[^"”]*)["”]/,
    /<(?<bracketed>(?:\\[\s\S]|[^<>\\])*)>/,
    /(?<symbol>[-−+*/^%&(){}[\],:=])/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'uy',
);

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < text.length; start = TOKEN.lastIndex) {
    TOKEN.lastIndex = start;
    const { number, name, string, bracketed, symbol } = TOKEN.exec(text)?.groups ?? refuse(text, start);
    const span = { start, end: TOKEN.lastIndex };
    if (number) tokens.push({ kind: 'number', value: Number(number), ...span });
    else if (name) tokens.push({ kind: 'name', text: name, ...span });
    else if (symbol) tokens.push({ kind: 'symbol', text: symbol.replace('−', '-'), ...span });
    else if (string !== undefined) tokens.push({ kind: 'string', text: string, ...span });
    else if (bracketed !== undefined) tokens.push({ kind: 'bracketed', ...readBracketed(bracketed, span), ...span });
  }
  return [...tokens, { kind: 'end', start: text.length, end: text.length }];
}

function refuse(text: string, start: number): never {
  const character = String.fromCodePoint(text.codePointAt(start) ?? 0);
  const span = { start, end: start + character.length };
  const comparisons = 'To compare values, use gt, ge, lt, le, eq or ne, as in gt(density, 0.5).';
  if (character === '<') throw new ExpressionError('This "<" has no closing ">".', span, comparisons);
  if (/["“]/.test(character)) throw new ExpressionError('This quotation is never closed.', span);
  throw new ExpressionError(
    `"${character}" means nothing here.`,
    span,
    /[>!]/.test(character) ? comparisons : undefined,
  );
}

const PLAIN = String.raw`(?:\\[^]|[^\\[\]:@])*`;
const ELSEWHERE = new RegExp(
  String.raw`^((?:[A-Za-z]:(?=\\|/.*:))?${PLAIN})(?:@(${PLAIN}))?(?:\[([^\]]*)\](\w*))?:([^]*)$`,
);

const unescaped = (text: string): string => text.replace(/\\([<>[\]:@/\\])/g, '$1');

function readBracketed(inner: string, span: Span): { text: string; elsewhere?: Elsewhere } {
  const [, file, host, moment, suffix, variable] = ELSEWHERE.exec(inner) ?? [];
  const text = unescaped(variable ?? inner);
  if (!text) throw new ExpressionError('There is no variable name between these brackets.', span);
  // Names such as `vel[0]` and `THORN::var` are let through unescaped, since they can mean nothing else.
  if (variable === undefined || (variable.startsWith(':') && moment === undefined)) return { text: unescaped(inner) };
  const time = moment === undefined ? undefined : readTime(moment.trim(), suffix.toLowerCase(), span);
  return { text, elsewhere: { file: unescaped(file) || undefined, host, time } };
}

function readTime(moment: string, suffix: string, span: Span): TimeReference {
  const letter = suffix.replace('d', '') || (moment.startsWith('#') ? 'i' : '');
  const unit = ({ i: 'index', c: 'cycle', t: 'time' } as const)[letter];
  const value = Number(moment.replace(/^#/, '') || Number.NaN);
  if (typeof unit !== 'string' || !Number.isFinite(value) || (unit !== 'time' && !Number.isInteger(value))) {
    const hint =
      'Write [3]i for a step, [200]c for a cycle or [1.5]t for a time, and add d to count from the current one.';
    throw new ExpressionError(`"[${moment}]${suffix}" does not name a time.`, span, hint);
  }
  return { unit, value, relative: suffix.includes('d') };
}
