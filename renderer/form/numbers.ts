import { FarglassError } from '../../shared/errors.ts';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Takes numbers as scientists paste them, with a typographic minus or a Fortran exponent. */
export function parseNumber(text: string): number {
  const plain = text.trim().replaceAll('−', '-').replace(/d/i, 'e');
  if (NUMBER.test(plain) && Number.isFinite(Number(plain))) return Number(plain);
  throw new FarglassError(text.trim() ? `"${text.trim()}" is not a number.` : 'Enter a number.');
}

/** Numbers apart by spaces, commas or semicolons, with or without brackets round them. */
export function parseNumbers(text: string): number[] {
  return text
    .split(/[\s,;()[\]]+/)
    .filter(Boolean)
    .map(parseNumber);
}

/** Exact, so that showing a value and reading it back never changes it. */
export function numberText(value: number): string {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? value.toExponential().replace('+', '') : String(value);
}
