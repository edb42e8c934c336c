import { IconBroadcast, IconFile, IconFolderFilled, IconStack2 } from '@tabler/icons-react';
import { useVirtualizer } from '@tanstack/react-virtual';
import {
  type KeyboardEvent,
  type ReactElement,
  type Ref,
  useEffect,
  useImperativeHandle,
  useRef,
  useState,
} from 'react';
import { clamp } from '../../shared/numbers.ts';
import type { DirectoryEntry, Listing } from '../../shared/protocol/files.ts';
import { count } from '../../shared/text.ts';
import { formatBytes, formatDate } from '../common/format.ts';
import { type FolderQuery, useRows } from './use-rows.ts';

const ROW_HEIGHT = 26;
const MOVES: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 12, PageUp: -12 };
const ICONS = { directory: IconFolderFilled, file: IconFile, series: IconStack2, simulation: IconBroadcast };

export interface FileListHandle {
  /** Lets the filter field steer the list while it keeps the focus. */
  handleKey(event: KeyboardEvent): void;
}

interface Props {
  ref: Ref<FileListHandle>;
  query: FolderQuery;
  listing: Listing;
  onSelect(entry: DirectoryEntry): void;
  onActivate(entry: DirectoryEntry): void;
}

export function FileList({ ref, query, listing, onSelect, onActivate }: Props): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const virtual = useVirtualizer({
    count: listing.total,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 6,
  });
  const rows = virtual.getVirtualItems();
  const { entryAt, detailsOf } = useRows(query, listing, rows[0]?.index ?? 0, rows.at(-1)?.index ?? 0);
  const [cursor, setCursor] = useState(() => (query.filter ? bestMatch(listing, query.filter) : -1));
  const current = cursor < 0 ? undefined : entryAt(cursor);
  useEffect(() => {
    if (current) onSelect(current);
  }, [current]);

  const moveTo = (index: number): void => {
    const next = clamp(index, 0, listing.total - 1);
    setCursor(next);
    virtual.scrollToIndex(next);
  };
  const handleKey = (event: KeyboardEvent): void => {
    const inList = event.currentTarget === scroller.current;
    if (event.altKey) return;
    if (event.key in MOVES) moveTo(cursor + MOVES[event.key]);
    else if (inList && (event.key === 'Home' || event.key === 'End')) moveTo(event.key === 'End' ? listing.total : 0);
    else if (event.key === 'Enter' && current) onActivate(current);
    else return;
    event.preventDefault();
  };
  useImperativeHandle(ref, () => ({ handleKey }));

  return (
    <div
      ref={scroller}
      className="file-list"
      role="listbox"
      aria-label="Files"
      aria-activedescendant={rows.some(({ index }) => index === cursor) ? `file-row-${cursor}` : undefined}
      tabIndex={0}
      onKeyDown={handleKey}
    >
      <div style={{ height: virtual.getTotalSize() }}>
        {rows.map(({ index, start }) => {
          const entry = entryAt(index);
          if (!entry) return null;
          const details = detailsOf(entry.name);
          const Glyph = ICONS[entry.kind];
          return (
            // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the list takes the keys
            <div
              key={index}
              id={`file-row-${index}`}
              className="file-row"
              role="option"
              aria-label={entry.name}
              aria-selected={index === cursor}
              aria-posinset={index + 1}
              aria-setsize={listing.total}
              data-kind={entry.kind}
              style={{ top: start, height: ROW_HEIGHT }}
              onClick={() => setCursor(index)}
              onDoubleClick={() => onActivate(entry)}
            >
              <span title={entry.name}>
                <Glyph size={15} stroke={1.6} />
                {entry.name}
              </span>
              <span>
                {entry.kind === 'series' && count(entry.count ?? 0, 'file')}
                {entry.kind === 'simulation' && 'running'}
                {entry.kind === 'file' && details && formatBytes(details.bytes)}
              </span>
              <span>{details && formatDate(details.modifiedMs)}</span>
            </div>
          );
        })}
      </div>
    </div>
  );
}

/** Folders pass every filter, so the row to start on is the first whose name holds the text, else the first file. */
function bestMatch({ entries }: Listing, filter: string): number {
  const text = filter.toLowerCase();
  const tests = [
    ({ name }: DirectoryEntry) => name.toLowerCase() === text,
    ({ name }: DirectoryEntry) => name.toLowerCase().includes(text),
    ({ kind }: DirectoryEntry) => kind !== 'directory',
  ];
  return tests.map((test) => entries.findIndex(test)).find((index) => index >= 0) ?? -1;
}
