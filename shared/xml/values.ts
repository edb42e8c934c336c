import type { AttributeValue, Field } from '../definitions/fields.ts';
import { FarglassError } from '../errors.ts';
import type { XmlField } from './nodes.ts';

/** A field that one `Field` element holds. */
export type PlainField = Exclude<Field, { kind: 'color' | 'object' | 'objectList' }>;

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Converts between types as VisIt does. Undefined where VisIt takes the field as absent: no number, no item. */
export function valueFromXml(field: PlainField, node: XmlField): AttributeValue | undefined {
  const { name, type } = node;
  const text = node.tokens.join(' ');
  const tokens = type === 'string' ? (text.match(/\S+/g) ?? []) : node.tokens;
  const number = (token: string): number => {
    const whole = /^(int|byte)/.test(field.kind);
    if (NUMBER.test(token) && Number.isFinite(Number(token))) return whole ? Math.trunc(Number(token)) : Number(token);
    if (type === 'bool') return Number(token === 'true');
    if (whole && /^[-+]?\d/.test(token) && !token.includes(',')) return Number.parseInt(token, 10);
    throw new FarglassError(`${name} must be a number, not "${token}".`);
  };
  switch (field.kind) {
    case 'bool':
      return type === 'bool' || !NUMBER.test(text) ? text === 'true' : Number(text) !== 0;
    case 'string':
    case 'colorTable':
    case 'variable':
      return text;
    case 'enum':
      return /^\d+$/.test(text) ? (field.values[Number(text)] ?? text) : text;
    case 'int':
    case 'double':
      return tokens.length > 0 ? number(tokens[0]) : undefined;
    case 'stringVector':
      return tokens.length > 0 ? tokens : undefined;
    default:
      return tokens.length > 0 ? tokens.map(number) : undefined;
  }
}

export function valueToXml(name: string, { kind }: PlainField, value: AttributeValue): XmlField {
  const isText = kind === 'enum' || kind === 'colorTable' || kind === 'variable';
  const type = isText ? 'string' : kind.replace('byte', 'unsignedChar');
  return { name, type, tokens: [value].flat().map(String) };
}
