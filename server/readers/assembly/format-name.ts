const CONVERSION = /%%|%([-+ 0]*)(\d{0,3})(?:\.(\d{1,3}))?l{0,2}([diuxs])/g;

/** Fills a C format of integers and strings. `value` is given the number of each conversion in turn. */
export function formatName(format: string, value: (index: number) => number | string): string {
  let index = 0;
  return format.replace(
    CONVERSION,
    (whole, flags: string, width: string, precision: string | undefined, type: string) => {
      if (whole === '%%') return '%';
      const given = value(index++);
      if (typeof given === 'string') return given.padStart(Number(width));
      const sign = given < 0 ? '-' : flags.includes('+') ? '+' : '';
      const digits = precision ? Number(precision) : flags.includes('0') ? Number(width) - sign.length : 0;
      const text =
        sign +
        Math.abs(given)
          .toString(type === 'x' ? 16 : 10)
          .padStart(digits, '0');
      return flags.includes('-') ? text.padEnd(Number(width)) : text.padStart(Number(width));
    },
  );
}
