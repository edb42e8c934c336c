import { type Entry, quoted } from './entry.ts';

/** An expression in Ascent's language. Operators and attributes are calls too, such as `+` and `.cell.volume`. */
export type Formula = { size: number; whole?: boolean } & (
  | { kind: 'number'; value: number }
  | { kind: 'text'; value: string }
  | { kind: 'call'; name: string; args: Formula[] }
);

/** Names are replaced by what they stand for, which could double a formula with each line. */
const MOST_TERMS = 1000;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|\w+|'[^']*'|"[^"]*"|[<>=!]=|\*\*|\S/gi;
const LOOSEST_FIRST = ['or', 'and', 'not', '< <= > >= == !=', '+ -', '* / %', 'negate', '**'];

const levelOf = (operator: string): number => LOOSEST_FIRST.findIndex((all) => all.split(' ').includes(operator));

/** `known` holds the queries so far. */
export function parseFormula(entry: Entry, known: ReadonlyMap<string, Formula>): Formula {
  const text = entry.text();
  const tokens = text.replace(/#.*|\\\n/g, ' ').match(TOKEN) ?? [];
  const refuse = (cause: string): never => entry.refuse(`is ${quoted(text)}, ${cause}`);
  const tooLong = (): never => refuse(`which has more than the limit of ${MOST_TERMS} terms`);
  if (tokens.length > MOST_TERMS) tooLong();
  const names = new Map(known);
  let at = 0;
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;
  const stuck = (): never => refuse(`which cannot be read at ${at < tokens.length ? quoted(tokens[at]) : 'its end'}`);

  const call = (name: string, ...args: Formula[]): Formula => {
    const size = args.reduce((sum, arg) => sum + arg.size, 1);
    const whole = /^([-+*/%]|negate|cycle)$/.test(name) && args.every((arg) => arg.whole);
    return size > MOST_TERMS ? tooLong() : { kind: 'call', name, args, size, whole };
  };
  const before = (closing: string): Formula => {
    const inner = expression();
    return take(closing) ? inner : stuck();
  };

  function operand(): Formula {
    if (take('(')) return before(')');
    if (take('if')) return call('if', before('then'), before('else'), expression());
    if (take('not')) return call('not', expression(levelOf('not')));
    if (take('-')) return call('negate', expression(levelOf('negate')));
    const token = /^(\w|\.\d|['"].)/s.test(tokens[at] ?? '') ? tokens[at++] : stuck();
    if (/^[\d.]/.test(token)) return { kind: 'number', value: Number(token), size: 1, whole: /^\d+$/.test(token) };
    if (/^['"]/.test(token)) return { kind: 'text', value: token.slice(1, -1), size: 1 };
    if (!take('(')) return names.get(token) ?? refuse(`where ${quoted(token)} is no number and no query that was read`);
    const args: Formula[] = [];
    while (!take(')')) args.push(args.length === 0 || take(',') ? expression() : stuck());
    return call(token, ...args);
  }

  function expression(loosest = 0): Formula {
    let left = operand();
    while (take('.')) left = call(`.${tokens[at++]}${take('.') ? `.${tokens[at++]}` : ''}`, left);
    for (let level = levelOf(tokens[at]); level >= loosest; level = levelOf(tokens[at])) {
      const operator = tokens[at++];
      left = call(operator, left, expression(operator === '**' ? level : level + 1));
    }
    return left;
  }

  while (tokens[at + 1] === '=') {
    const name = tokens[at];
    at += 2;
    names.set(name, expression());
    take(';');
  }
  const result = expression();
  take(';');
  return at < tokens.length ? stuck() : result;
}
