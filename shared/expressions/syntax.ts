import { FarglassError } from '../errors.ts';

/** Offsets into the text; `end` is one past the last character. */
export interface Span {
  start: number;
  end: number;
}

export interface TimeReference {
  unit: 'index' | 'cycle' | 'time';
  value: number;
  /** Counted from the current step. */
  relative: boolean;
}

/** The `file@host[time]` of `<file@host[time]:variable>`. */
export interface Elsewhere {
  file?: string;
  host?: string;
  time?: TimeReference;
}

export type BinaryOperator = '+' | '-' | '*' | '/' | '^' | '%' | '&';

export type Expression = Span &
  (
    | { kind: 'number'; value: number }
    | { kind: 'string'; value: string }
    | { kind: 'variable'; name: string; elsewhere?: Elsewhere }
    | { kind: 'negate'; operand: Expression }
    | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
    | { kind: 'index'; operand: Expression; index: number }
    | { kind: 'compose'; parts: Expression[] }
    /** Ranges are already written out. */
    | { kind: 'list'; items: Expression[] }
    | { kind: 'call'; name: string; args: Argument[] }
  );

export interface Argument {
  name?: string;
  value: Expression;
}

/** A fault at a known place in an expression's text. */
export class ExpressionError extends FarglassError {
  readonly span: Span;

  constructor(message: string, { start, end }: Span, hint?: string) {
    super(message, { code: 'bad-expression', hint });
    this.span = { start, end };
  }

  /** For a reader who has no editor to show the place. */
  quoting(name: string, text: string): FarglassError {
    const from = Math.max(0, this.span.start - 60);
    const line = text.replace(/\s/g, ' ').slice(from, from + 120);
    const marker =
      ' '.repeat(this.span.start - from) + '^'.repeat(Math.max(1, Math.min(60, this.span.end - this.span.start)));
    return new FarglassError(`In the expression "${name}", at character ${this.span.start + 1}: ${this.message}`, {
      code: this.code,
      hint: this.hint,
      details: `${line}\n${marker}`,
    });
  }
}

/** A variable's name as an expression must write it. */
export function quoteVariable(name: string): string {
  const bare = /^\w+$/.test(name) && !/^(\d+(e\d+)?|true|false|on|off)$/i.test(name);
  return bare ? name : `<${name.replace(/[<>[\]:@\\]/g, '\\$&')}>`;
}
