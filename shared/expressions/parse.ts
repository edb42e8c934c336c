import { type Argument, type BinaryOperator, type Expression, ExpressionError, type Span } from './syntax.ts';
import { type Token, tokenize } from './tokens.ts';

const MAX_LENGTH = 100_000;
const MAX_NESTING = 200;
const MAX_CHAIN = 1000;
const MAX_LIST_ITEMS = 100_000;

const CONSTANTS: Record<string, number> = { true: 1, on: 1, false: 0, off: 0 };

/** VisIt's grammar. From loosest to tightest: `%`, `+ -`, `* /`, `^ &`, unary minus, `[n]`. */
export function parseExpression(text: string): Expression {
  if (text.length > MAX_LENGTH) {
    throw new ExpressionError(`It is longer than the limit of ${MAX_LENGTH} characters.`, { start: 0, end: 1 });
  }
  return new Parser(tokenize(text)).whole();
}

const across = (first: Span, last: Span): Span => ({ start: first.start, end: last.end });

class Parser {
  private position = 0;
  private nesting = 0;

  constructor(private readonly tokens: Token[]) {}

  whole(): Expression {
    const expression = this.remainder();
    if (this.next.kind !== 'end') throw this.unexpected('an operator');
    return expression;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private isSymbol(symbols: string, token: Token = this.next): token is Token & { kind: 'symbol'; text: string } {
    return token.kind === 'symbol' && symbols.includes(token.text);
  }

  /** Takes the next token if it is one of these symbols. */
  private take(symbols: string): (Span & { text: string }) | undefined {
    const token = this.next;
    if (!this.isSymbol(symbols, token)) return undefined;
    this.position++;
    return token;
  }

  private expect(symbol: string): Span {
    const token = this.take(symbol);
    if (!token) throw this.unexpected(`"${symbol}"`);
    return token;
  }

  private unexpected(wanted: string): ExpressionError {
    const token = this.next;
    if (token.kind === 'end') return new ExpressionError(`It ends where ${wanted} should follow.`, token);
    const found = token.kind === 'number' ? token.value : token.text;
    return new ExpressionError(`Expected ${wanted}, and found "${found}".`, token);
  }

  private nested(parse: () => Expression): Expression {
    if (++this.nesting > MAX_NESTING)
      throw new ExpressionError(`It nests deeper than the limit of ${MAX_NESTING}.`, this.next);
    const expression = parse();
    this.nesting--;
    return expression;
  }

  private binary(operator: string, left: Expression, right: Expression): Expression {
    return { kind: 'binary', operator: operator as BinaryOperator, left, right, ...across(left, right) };
  }

  private remainder(): Expression {
    const left = this.sum();
    return this.take('%') ? this.binary('%', left, this.sum()) : left;
  }

  private sum(): Expression {
    return this.chain('+-', () => this.chain('*/', () => this.power()));
  }

  private chain(operators: string, operand: () => Expression): Expression {
    let left = operand();
    for (let terms = 1, token = this.take(operators); token; terms++, token = this.take(operators)) {
      if (terms >= MAX_CHAIN)
        throw new ExpressionError(`It has more than the limit of ${MAX_CHAIN} terms in a row.`, token);
      left = this.binary(token.text, left, operand());
    }
    return left;
  }

  private power(): Expression {
    const left = this.signed();
    const token = this.take('^&');
    return token
      ? this.binary(
          token.text,
          left,
          this.nested(() => this.power()),
        )
      : left;
  }

  private signed(): Expression {
    const sign = this.take('-+');
    if (!sign) return this.indexed();
    const operand = this.nested(() => this.signed());
    if (sign.text === '+') return operand;
    const span = across(sign, operand);
    return operand.kind === 'number'
      ? { kind: 'number', value: -operand.value, ...span }
      : { kind: 'negate', operand, ...span };
  }

  private indexed(): Expression {
    let operand = this.primary();
    for (let depth = 0; depth < 2 && this.take('['); depth++) {
      const token = this.next;
      if (token.kind !== 'number' || !Number.isInteger(token.value)) throw this.unexpected('a whole number');
      this.position++;
      operand = { kind: 'index', operand, index: token.value, ...across(operand, this.expect(']')) };
    }
    return operand;
  }

  private primary(): Expression {
    const token = this.next;
    const span = across(token, token);
    if (this.take('(')) return { ...this.nested(() => this.remainder()), ...across(token, this.expect(')')) };
    if (this.take('{')) {
      const parts = this.separated(() => this.nested(() => this.remainder()));
      return { kind: 'compose', parts, ...across(token, this.expect('}')) };
    }
    if (token.kind === 'symbol' || token.kind === 'end') throw this.unexpected('a number, variable or function');
    this.position++;
    if (token.kind === 'number') return token;
    if (token.kind === 'string') return { kind: 'string', value: token.text, ...span };
    if (token.kind === 'bracketed') return { kind: 'variable', name: token.text, elsewhere: token.elsewhere, ...span };
    if (this.take('(')) {
      const args = this.isSymbol(')') ? [] : this.separated(() => this.argument());
      return { kind: 'call', name: token.text, args, ...across(token, this.expect(')')) };
    }
    const word = token.text.toLowerCase();
    if (Object.hasOwn(CONSTANTS, word)) return { kind: 'number', value: CONSTANTS[word], ...span };
    return { kind: 'variable', name: token.text, ...span };
  }

  private separated<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.take(',')) items.push(item());
    return items;
  }

  private argument(): Argument {
    const token = this.next;
    let name: string | undefined;
    if (token.kind === 'name' && this.isSymbol('=', this.tokens[this.position + 1])) {
      name = token.text;
      this.position += 2;
    }
    return { name, value: this.nested(() => (this.isSymbol('[') ? this.list() : this.remainder())) };
  }

  private list(): Expression {
    const open = this.expect('[');
    const items: Expression[] = [];
    do {
      const first = this.remainder();
      if (this.take(':')) this.addRange(first, items);
      else items.push(first);
    } while (this.take(','));
    return { kind: 'list', items, ...across(open, this.expect(']')) };
  }

  private addRange(first: Expression, items: Expression[]): void {
    const limits = [first, this.remainder(), ...(this.take(':') ? [this.remainder()] : [])];
    const span = across(first, limits[limits.length - 1]);
    const [from, to, step = 1] = limits.map((limit) => (limit.kind === 'number' ? limit.value : Number.NaN));
    if (![from, to, step].every(Number.isSafeInteger) || step < 1 || to < from) {
      throw new ExpressionError('A range is first:last or first:last:step, in rising whole numbers.', span);
    }
    if (items.length + (to - from) / step > MAX_LIST_ITEMS) {
      throw new ExpressionError(`This list is longer than the limit of ${MAX_LIST_ITEMS}.`, span);
    }
    for (let value = from; value <= to; value += step) items.push({ kind: 'number', value, ...span });
  }
}
