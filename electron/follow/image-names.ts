import { FarglassError } from '../../shared/errors.ts';
import { printf } from '../../shared/printf.ts';

/** `%04d` is the cycle. Ascent's `{cycle:04d}`, `{time:.2f}` and `{family:03d}` say which number they want. */
const PLACEHOLDER =
  /%%|%([-+ 0]?\d{0,2}(?:\.\d{1,2})?)l?([dieEfgG])|\{(cycle|time|family)(?::(0?\d{0,2}(?:\.\d{1,2})?)([dieEfgG])?)?\}/g;
const USUAL_FORMATS = { cycle: '%06d', family: '%06d', time: '%g' };

interface NameValues {
  cycle: number;
  time: number;
  /** How many cycles came before. */
  family: number;
}

/** The file's name, with `.png`. */
export function imageName(pattern: string, values: NameValues): string {
  const name = pattern.replace(PLACEHOLDER, (all, flags, letter, key?: keyof NameValues, width?, kind?) => {
    if (all === '%%') return '%';
    if (key && !kind) return printf(USUAL_FORMATS[key], values[key]);
    return printf(`%${flags ?? width}${letter ?? kind}`, values[key ?? 'cycle']);
  });
  return /\.png$/i.test(name) ? name : `${name}.png`;
}

export const isNumbered = (pattern: string): boolean =>
  (pattern.match(PLACEHOLDER) ?? []).some((found) => found !== '%%');

/** A pattern that tells one cycle from the next. */
export const numbered = (pattern: string): string =>
  isNumbered(pattern) ? pattern : `${pattern.replace(/\.png$/i, '')}%04d`;

/** A pattern that the user typed. */
export function checkedImageName(pattern: string): string {
  if (insideFolder(pattern).moved) throw new FarglassError(`The name ${pattern} leads out of the output folder.`);
  if (/\.(jpe?g|tiff?|bmp|gif|ppm)$/i.test(pattern))
    throw new FarglassError(`The images are PNG files, which the name ${pattern} would hide.`);
  return numbered(pattern);
}

/** Text as a part of a pattern. */
export const asLiteral = (text: string): string => text.replaceAll('%', '%%');

/** A path from someone else's file, as one that stays below the output folder on any system. */
export function insideFolder(text: string): { path: string; moved: boolean } {
  const parts = text.replace(/\p{Cc}/gu, '_').split(/[\\/]/);
  const isUpward = (part: string): boolean => /^\.\.[. ]*$/.test(part);
  const moved = /^([\\/~]|[a-z]:)/i.test(text) || parts.some(isUpward);
  const kept = moved ? parts.slice(-1).map((part) => part.replace(/^([a-z]:|~)+/i, '')) : parts;
  const path = kept.filter((part, i) => !isUpward(part) && part !== '.' && (part !== '' || i === kept.length - 1));
  return { path: path.join('/') || 'image_', moved };
}
