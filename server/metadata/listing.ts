import type { DirectoryEntry, ListRequest } from '../../shared/protocol/files.ts';
import { compareNames, groupSeries, matchesGlob } from '../../shared/series.ts';
import { type Folder, readDetails } from './folder.ts';

/** A folder's entries in the order asked for. Only names are kept, since there may be hundreds of thousands. */
export interface Arrangement {
  total: number;
  page(offset: number, limit: number): DirectoryEntry[];
}

export async function arrange(folder: Folder, request: ListRequest, signal: AbortSignal): Promise<Arrangement> {
  const isShown = (name: string): boolean => !!request.hidden || name[0] !== '.';
  const directories = folder.directories.filter(isShown);
  const counts = new Map<string, number>();
  let files = folder.files.filter(isShown);
  const passes = nameFilter(request.filter);
  if (request.group === false) {
    files = files.filter(passes);
  } else {
    const groups = groupSeries(files);
    for (const { name, count } of groups) if (count) counts.set(name, count);
    // A series is matched by its pattern. Text that picks out some of its files shows those.
    const whole = groups.map(({ name }) => name).filter((name) => passes(counts.has(name) ? patternOf(name) : name));
    files = whole.length > 0 ? whole : files.filter(passes);
  }

  await sort(directories, folder, request.sortBy === 'size' ? { ...request, sortBy: 'name' } : request, signal);
  await sort(files, folder, request, signal);
  const entry = (index: number): DirectoryEntry => {
    if (index < directories.length) return { name: directories[index], kind: 'directory' };
    const name = files[index - directories.length];
    return counts.has(name) ? { name, kind: 'series', count: counts.get(name) } : { name, kind: 'file' };
  };
  const total = directories.length + files.length;
  return {
    total,
    page: (offset, limit) => Array.from({ length: Math.min(limit, total - offset) }, (_, i) => entry(offset + i)),
  };
}

const patternOf = (series: string): string => series.slice(0, series.lastIndexOf(' '));

export function nameFilter(filter = ''): (name: string) => boolean {
  const wanted = filter.trim().toLowerCase();
  if (!wanted) return () => true;
  return /[*?]/.test(wanted)
    ? (name) => matchesGlob(wanted, name.toLowerCase())
    : (name) => name.toLowerCase().includes(wanted);
}

async function sort(names: string[], folder: Folder, request: ListRequest, signal: AbortSignal): Promise<void> {
  const { sortBy = 'name', descending } = request;
  // This cheap order leaves numbered files in long runs, which the costly one then only has to merge.
  names.sort((a, b) => a.length - b.length || (a < b ? -1 : 1)).sort(compareNames);
  if (sortBy !== 'name') {
    const details = await readDetails(folder.path, names, async () => folder.files, signal);
    const key = sortBy === 'size' ? 'bytes' : 'modifiedMs';
    const values = new Map(names.map((name, index) => [name, details[index]?.[key] ?? 0]));
    names.sort((a, b) => (values.get(a) ?? 0) - (values.get(b) ?? 0));
  }
  if (descending) names.reverse();
}
