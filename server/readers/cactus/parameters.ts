/** By `thorn::name` or `thorn::name[3]`, in lower case. Values are as written, without their quotes. */
export type Parameters = Map<string, string>;

const STRING_OR_COMMENT = /"[^"]*"|#[^\r\n]*/g;
const ASSIGNMENT =
  /"[^"]*"|(?<![\w$])(\$\w+|\w+[ \t]*::[ \t]*\w+|ActiveThorns)[ \t]*(\[[^\]\r\n]{0,80}\])?\s*=\s*("[^"]*"|\[[^\][]*\]|[^\r\n]*)/gi;

/** Reads a Cactus parameter file. Nothing in it is evaluated, but a lone `$name` gives what was assigned to it. */
export function parseParameters(text: string): Parameters {
  const parameters: Parameters = new Map();
  const plain = (written: string): string => {
    const value = written.trim();
    const known = value.startsWith('$') ? parameters.get(value.toLowerCase().replace(/[{}]/g, '')) : undefined;
    return known ?? value.replace(/^(["'])(.*)\1$/s, '$2');
  };
  const code = text.replace(STRING_OR_COMMENT, (found) => (found[0] === '#' ? '' : found));
  for (const [, written, index, value] of code.matchAll(ASSIGNMENT)) {
    if (written === undefined) continue;
    const name = written.replace(/\s/g, '').toLowerCase();
    if (name === 'activethorns') parameters.set(name, `${parameters.get(name) ?? ''} ${plain(value)}`.trim());
    else if (index) parameters.set(`${name}[${plain(index.slice(1, -1))}]`, plain(value));
    else if (value[0] !== '[') parameters.set(name, plain(value));
    else
      for (const [at, item] of value.slice(1, -1).split(',').entries()) parameters.set(`${name}[${at}]`, plain(item));
  }
  return parameters;
}

/** The entries of an array parameter, of every thorn whose name begins with `thorn`. */
function entries(parameters: Parameters, thorn: string, name: string): [index: number, value: string][] {
  const pattern = new RegExp(`^${thorn}\\w*::${name}\\[(\\d+)\\]$`);
  return [...parameters].flatMap(([key, value]) => {
    const index = pattern.exec(key)?.[1];
    return index === undefined ? [] : [[Number(index), value] as [number, string]];
  });
}

/** The SphericalSurface that each index refers to, by number or else by name. */
function surfaces(parameters: Parameters, thorn: string, byNumber: string, byName: string): Map<number, number> {
  const named = new Map(entries(parameters, 'sphericalsurface', 'name').map(([at, name]) => [name.toLowerCase(), at]));
  const found = [
    ...entries(parameters, thorn, byName).map(([at, name]) => [at, named.get(name.toLowerCase()) ?? -1] as const),
    ...entries(parameters, thorn, byNumber).map(
      ([at, text]) => [at, /^\+?\d+$/.test(text) ? Number(text) : -1] as const,
    ),
  ];
  return new Map(found.filter(([, surface]) => surface >= 0));
}

/** For each horizon, the index under which `thorn` measures the surface that the horizon is stored to. */
export function measureIndices(parameters: Parameters, thorn: string): Map<number, number> {
  const stored = 'which_surface_to_store_info';
  const measured = [...surfaces(parameters, thorn, 'surface_index', 'surface_name')];
  const indices = new Map<number, number>();
  for (const [horizon, surface] of surfaces(parameters, 'ahfinderdirect', stored, `${stored}_by_name`)) {
    const found = measured.find(([, other]) => other === surface);
    if (found) indices.set(horizon, found[0]);
  }
  return indices;
}
