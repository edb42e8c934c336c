import { printf } from '../../../shared/printf.ts';

const MEASUREMENT = /(?<![\w.^-]|(?:zone|node|domain) )-?\d+(?:\.\d+)?(?:e[+-]\d+)?(?!\w)/g;

/** Writes again, from their exact values, the numbers that a query's message gives to six digits. */
export function reformatted(text: string, values: number[], format: string): string {
  return text.replace(MEASUREMENT, (shown) => {
    const exact = values.find((value) => Number(value.toPrecision(6)) === Number(shown));
    return exact === undefined ? shown : printf(format, exact);
  });
}
