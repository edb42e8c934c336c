/** Files that differ in one number, or a file on its own. */
interface NameGroup {
  /** For a series, VisIt's spelling: `disc_*.vtu database`. */
  name: string;
  /** The number of files; absent for a single file. */
  count?: number;
}

const SERIES_SUFFIX = ' database';
/** Indexes already hold a series, and Carpet's `file_N` are the processes of one output. */
const NEVER_GROUPED = /\.(?:pvd|series|out|err|log|par)$|\.file_\d+\.h5$/i;
/** Digits in `.h5` or `.3d` belong to the extension; those in `dump.0010` do not. */
const EXTENSION = /\.\d?[a-z][a-z\d]?[a-z]*\d?$/i;
/** The number of a horizon is not a step. */
const HORIZON = /\.ah\d+\.gp$/;

function isDigit(name: string, index: number): boolean {
  // Reading past either end would take the engine off its fast path.
  const code = index >= 0 && index < name.length ? name.charCodeAt(index) : 0;
  return code >= 48 && code <= 57;
}

/** The name with a star for its last number, after passing over `skipped` numbers. */
function patternOf(name: string, skipped: number): string | undefined {
  const dot = name.lastIndexOf('.');
  let start = dot > 0 && EXTENSION.test(name.slice(dot)) ? dot : name.length;
  if (name.endsWith('.gp')) start = HORIZON.exec(name)?.index ?? start;
  let end = start;
  for (let i = 0; i <= skipped; i++) {
    for (end = start; end > 0 && !isDigit(name, end - 1); ) end--;
    if (end === 0) return undefined;
    for (start = end; isDigit(name, start - 1); ) start--;
  }
  return `${name.slice(0, start)}*${name.slice(end)}`;
}

/** The series that a numbered file would be in, if it had company. */
export function seriesOfName(name: string): string | undefined {
  const pattern =
    isSeriesName(name) || NEVER_GROUPED.test(name) || /\.visit$/i.test(name) ? undefined : patternOf(name, 0);
  // The 2 of `curv2d` counts nothing.
  return pattern && !/\*[a-z]/i.test(pattern) ? pattern + SERIES_SUFFIX : undefined;
}

/** Groups file names by their last number or, where that leaves a file alone, the one before. In no set order. */
export function groupSeries(names: readonly string[]): NameGroup[] {
  const groups: NameGroup[] = [];
  let alone: string[] = [];
  for (const name of names) {
    if (name.includes('*') || NEVER_GROUPED.test(name)) groups.push({ name });
    else alone.push(name);
  }
  const taken: string[] = [];
  for (const skipped of [0, 1]) {
    const members = new Map<string, string[]>();
    const rest: string[] = [];
    for (const name of alone) {
      const pattern = patternOf(name, skipped);
      if (!pattern) rest.push(name);
      else if (!members.get(pattern)?.push(name)) members.set(pattern, [name]);
    }
    // A series opens every file that fits its name, so its count includes those in an earlier group.
    const shared = new Map<string | undefined, number>();
    for (const name of members.size > 0 ? taken : []) {
      const pattern = patternOf(name, skipped);
      if (pattern && members.has(pattern)) shared.set(pattern, (shared.get(pattern) ?? 0) + 1);
    }
    for (const [pattern, files] of members) {
      if (files.length === 1) rest.push(files[0]);
      else {
        groups.push({ name: pattern + SERIES_SUFFIX, count: files.length + (shared.get(pattern) ?? 0) });
        for (const file of files) taken.push(file);
      }
    }
    alone = rest;
  }
  return groups.concat(alone.map((name) => ({ name })));
}

/** Orders names with their numbers by value: `a2` before `a10`. */
export function compareNames(a: string, b: string): number {
  let i = 0;
  while (i < a.length && i < b.length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  while (isDigit(a, i - 1)) i--;
  let j = i;
  while (i < a.length && j < b.length) {
    let order: number;
    if (isDigit(a, i) && isDigit(b, j)) {
      let x = 0;
      let y = 0;
      while (isDigit(a, i)) x = x * 10 + a.charCodeAt(i++) - 48;
      while (isDigit(b, j)) y = y * 10 + b.charCodeAt(j++) - 48;
      order = x - y;
    } else order = foldedCode(a, i++) - foldedCode(b, j++);
    if (order) return order;
  }
  return a.length - i - (b.length - j) || (a < b ? -1 : Number(a > b));
}

function foldedCode(name: string, index: number): number {
  const code = name.charCodeAt(index);
  return code >= 65 && code <= 90 ? code + 32 : code;
}

export function isSeriesName(name: string): boolean {
  return /[*?]/.test(name);
}

/** Whether a name fits a pattern with `*` and `?`, in time no worse than the product of their lengths. */
export function matchesGlob(pattern: string, name: string): boolean {
  let p = 0;
  let star = -1;
  let resume = 0;
  for (let n = 0; n < name.length; ) {
    if (pattern[p] === '*') [star, resume] = [p++, n];
    else if (pattern[p] === '?' || pattern[p] === name[n]) [p, n] = [p + 1, n + 1];
    else if (star >= 0) [p, n] = [star + 1, ++resume];
    else return false;
  }
  return /^\**$/.test(pattern.slice(p));
}

/** The files of a series in order. In VisIt's spelling the star stands for digits, if any file has them there. */
export function seriesMembers(series: string, names: readonly string[]): string[] {
  const spelled = series.endsWith(SERIES_SUFFIX);
  const pattern = spelled ? series.slice(0, -SERIES_SUFFIX.length) : series;
  const matches = names.filter((name) => (name[0] !== '.' || pattern[0] === '.') && matchesGlob(pattern, name));
  const [prefix, suffix, more] = pattern.split('*');
  if (suffix === undefined || more !== undefined) return matches.sort(compareNames);
  const middle = (name: string): string => name.slice(prefix.length, name.length - suffix.length);
  const numbered = spelled ? matches.filter((name) => /^\d+$/.test(middle(name))) : [];
  const members = (numbered.length > 0 ? numbered : matches).sort(compareNames);
  const decimal = members.every((name) => /^\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(middle(name)));
  return decimal ? members.sort((a, b) => Number(middle(a)) - Number(middle(b))) : members;
}
