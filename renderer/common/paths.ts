/** Paths belong to their host: only one that starts with a drive letter or two backslashes is a Windows path. */
const isWindowsPath = (path: string): boolean => /^([a-z]:|\\\\)/i.test(path);

const lastSeparator = (path: string): number =>
  Math.max(path.lastIndexOf('/'), isWindowsPath(path) ? path.lastIndexOf('\\') : -1);

export const baseName = (path: string): string => path.slice(lastSeparator(path) + 1) || path;

export function folderOf(path: string): string {
  const at = lastSeparator(path);
  if (at < 0) return '~';
  const folder = path.slice(0, at);
  return /^([a-z]:)?$/i.test(folder) ? path.slice(0, at + 1) : folder;
}

export function joinPath(folder: string, name: string): string {
  if (lastSeparator(folder) === folder.length - 1) return folder + name;
  return `${folder}${isWindowsPath(folder) ? '\\' : '/'}${name}`;
}

/** A file's name without its extension or series marks, as a start for the names of saved files. */
export const stemOf = (path: string): string =>
  baseName(path)
    .replace(/ database$/, '')
    .replace(/\.[^.]*$/, '')
    .replace(/[._-]?\*/g, '') || 'farglass';
