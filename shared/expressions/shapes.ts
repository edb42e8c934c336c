import type { BinaryOperator } from './syntax.ts';
import { shapeName } from './terms.ts';

/* The components of a result, or why its operands do not fit. The editor and the engine share these rules. */

export const isVector = (components: number): boolean => components === 2 || components === 3;

export function binaryShape(operator: BinaryOperator, left: number, right: number): number | string {
  if (left === 1 || right === 1) return Math.max(left, right);
  if (operator === '*') {
    if (isVector(left) && isVector(right)) return 1;
    if ((left === 9 && isVector(right)) || (isVector(left) && right === 9)) return 3;
  }
  if (left === right || (isVector(left) && isVector(right))) return Math.max(left, right);
  return `"${operator}" cannot combine ${shapeName(left)} with ${shapeName(right)}.`;
}

export function composedShape(parts: number[]): number | string {
  if (parts.length < 2 || parts.length > 3) return 'Braces hold two or three parts.';
  if (parts.every((part) => part === 1)) return 3;
  return parts.every(isVector) ? 9 : 'Braces hold scalars, to make a vector, or vectors, to make a tensor.';
}

export function indexedShape(components: number, index: number): number | string {
  if (components === 1) return 'A scalar has no components to pick from.';
  const count = components === 9 || components === 2 ? 3 : components;
  if (index >= count) return `The components of ${shapeName(components)} are 0 to ${count - 1}.`;
  return components === 9 ? 3 : 1;
}
