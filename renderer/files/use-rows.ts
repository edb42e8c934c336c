import { useDebouncedValue } from '@mantine/hooks';
import { useEffect, useMemo, useReducer } from 'react';
import type { DirectoryEntry, FileDetails, Listing, ListRequest } from '../../shared/protocol/files.ts';
import { useRequest } from '../common/use-request.ts';
import { app } from '../connection.ts';
import { reportFailure } from '../state/notices.ts';

export const PAGE_SIZE = 250;
const SCROLL_REST_MS = 40;

export type FolderQuery = Omit<ListRequest, 'offset' | 'limit'> & { host: string };

interface Rows {
  entryAt(index: number): DirectoryEntry | undefined;
  detailsOf(name: string): FileDetails | null | undefined;
}

/** The rows of a folder whose first page is known. Only the pages and details of rows `first` to `last` are fetched. */
export function useRows(query: FolderQuery, listing: Listing, first: number, last: number): Rows {
  const [, refresh] = useReducer((round: number) => round + 1, 0);
  const { pages, details } = useMemo(
    () => ({ pages: new Map([[0, listing.entries]]), details: new Map<string, FileDetails | null>() }),
    [listing],
  );
  const entryAt = (index: number): DirectoryEntry | undefined =>
    pages.get(Math.floor(index / PAGE_SIZE))?.[index % PAGE_SIZE];
  const [range] = useDebouncedValue(`${first} ${last}`, SCROLL_REST_MS);

  const missingPages = [...new Set([first, last].map((index) => Math.floor(index / PAGE_SIZE)))].filter(
    (page) => !pages.has(page),
  );
  const resting = range === `${first} ${last}`;
  const paging = useRequest(resting && missingPages.length > 0 ? [query, missingPages] : null, async (signal) => {
    const asked = missingPages.map(async (page) => {
      const request = { ...query, offset: page * PAGE_SIZE, limit: PAGE_SIZE };
      return [page, (await app.call('files.list', request, { signal })).entries] as const;
    });
    for (const [page, entries] of await Promise.all(asked)) pages.set(page, entries);
    refresh();
  });
  useEffect(() => {
    if (paging.failure) reportFailure(new Error(paging.failure.message));
  }, [paging.failure]);

  const names = Array.from({ length: last - first + 1 }, (_, i) => entryAt(first + i))
    .flatMap((entry) => (entry && entry.kind !== 'series' ? [entry.name] : []))
    .filter((name) => !details.has(name));
  // Sizes and dates are a courtesy: without them the columns stay blank.
  useRequest(resting && names.length > 0 ? [query, names] : null, async (signal) => {
    const found = await app.call('files.details', { host: query.host, directory: listing.path, names }, { signal });
    for (const [index, name] of names.entries()) details.set(name, found[index]);
    refresh();
  });
  return { entryAt, detailsOf: (name) => details.get(name) };
}
