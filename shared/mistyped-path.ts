import { nearestName } from './text.ts';

const withoutNumbers = (name: string): string => name.replace(/\d+/g, '0');
const withoutExtension = (name: string): string => name.replace(/\.\w+$/, '');

/** "Did you mean ...?" for the first part of an absolute path that does not exist. `list` is Node's `readdir`. */
export async function suggestPath(
  path: string,
  list: (folder: string) => Promise<string[]>,
): Promise<string | undefined> {
  const [, folder, name] = /^(.*[\\/])([^\\/]+)[\\/]*$/s.exec(path) ?? [];
  if (!folder) return undefined;
  const names = await list(folder).catch(() => undefined);
  if (!names) return suggestPath(folder, list);
  if (names.includes(name)) return undefined;
  // Another step of a series is not what was meant, and a folder may hold very many of them.
  const pattern = withoutNumbers(name);
  const others = names.filter((other) => withoutNumbers(other) !== pattern);
  const nearest = others.find((other) => withoutExtension(other) === name) ?? nearestName(name, others);
  return nearest && `Did you mean ${folder}${nearest}?`;
}
