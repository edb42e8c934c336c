const CONVERSION = /%([-+ #0]*)(\d{0,2})(?:\.(\d{0,2}))?l?([defgiEG])/;
const CONVERSION_OR_PERCENT = new RegExp(`%%|${CONVERSION.source}`, 'g');

export const isFloatFormat = (format: string): boolean => CONVERSION.test(format);

function exponential(value: number, digits: number): string {
  return value.toExponential(digits).replace(/e([+-])(\d)$/, 'e$10$2');
}

function general(value: number, precision: number, keepZeros: boolean): string {
  const power = Number(value.toExponential(precision - 1).split('e')[1]);
  const text =
    power < -4 || power >= precision
      ? exponential(value, precision - 1)
      : value.toFixed(Math.min(100, precision - 1 - power));
  return keepZeros
    ? text.replace(/^(\d+)(e|$)/, '$1.$2')
    : text.replace(/(\.\d*?)0*(e|$)/, '$1$2').replace(/\.(e|$)/, '$1');
}

/** C's printf, for a format with one number. */
export function printf(format: string, value: number): string {
  return format.replace(
    CONVERSION_OR_PERCENT,
    (all, flags: string, width: string, given: string | undefined, letter: string) => {
      if (all === '%%') return '%';
      if (!Number.isFinite(value)) return String(value);
      const precision = given === undefined ? 6 : Number(given);
      const size = Math.abs(value);
      const digits = {
        d: () => size.toFixed(0),
        i: () => size.toFixed(0),
        e: () => exponential(size, precision),
        f: () => size.toFixed(precision),
        g: () => general(size, precision || 1, flags.includes('#')),
      }[letter.toLowerCase() as 'g']();
      const sign = value < 0 ? '-' : (/[+ ]/.exec(flags)?.[0] ?? '');
      const body = /[EG]/.test(letter) ? digits.toUpperCase() : digits;
      if (flags.includes('-')) return (sign + body).padEnd(Number(width));
      return flags.includes('0')
        ? sign + body.padStart(Number(width) - sign.length, '0')
        : (sign + body).padStart(Number(width));
    },
  );
}
