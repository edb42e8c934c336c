import './files.css';
import { Button, Checkbox, Group, Stack, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconArrowUp, IconFilter, IconRefresh } from '@tabler/icons-react';
import { type KeyboardEvent, type ReactElement, useRef, useState } from 'react';
import type { SourceAddress } from '../../shared/protocol/app.ts';
import type { DirectoryEntry } from '../../shared/protocol/files.ts';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { count } from '../../shared/text.ts';
import { Dialog, DialogButtons } from '../common/Dialog.tsx';
import { FailureAlert } from '../common/FailureAlert.tsx';
import { IconButton } from '../common/IconButton.tsx';
import { baseName, folderOf, joinPath } from '../common/paths.ts';
import { useRequest } from '../common/use-request.ts';
import { useTask } from '../common/use-task.ts';
import { app } from '../connection.ts';
import { HostMenu } from '../hosts/HostMenu.tsx';
import { closeDialog, editProfiles } from '../state/dialogs.ts';
import { useHostStatus } from '../state/hosts.ts';
import { useScene } from '../state/scene.ts';
import { FileList, type FileListHandle } from './FileList.tsx';
import { FilePreview } from './FilePreview.tsx';
import { FolderWait } from './FolderWait.tsx';
import { Places } from './Places.tsx';
import { type Order, SortHeader } from './SortHeader.tsx';
import { isLocalSession, openSession } from './sessions.ts';
import { openSource } from './source-actions.ts';
import { PAGE_SIZE } from './use-rows.ts';

const FILTER_REST_MS = 150;

/** The dialog opens where it was left. */
let lastPlace: SourceAddress = { host: LOCAL_HOST, path: '~' };

export function FileDialog({ start, replacing }: { start?: SourceAddress; replacing?: string }): ReactElement {
  const [place, setPlace] = useState(start ?? lastPlace);
  const [typedPath, setTypedPath] = useState<string>();
  const [filter, setFilter] = useState('');
  const [restedFilter] = useDebouncedValue(filter, FILTER_REST_MS);
  const [order, setOrder] = useState<Order>({ sortBy: 'name', descending: false });
  const [hidden, setHidden] = useState(false);
  const [group, setGroup] = useState(true);
  const [draw, setDraw] = useState(true);
  const [picked, setPicked] = useState<Pick<DirectoryEntry, 'kind'> & { path: string }>();
  const list = useRef<FileListHandle>(null);
  const filterInput = useRef<HTMLInputElement>(null);
  const opening = useTask();
  const replaced = useScene(({ scene }) => scene.sources.find(({ id }) => id === replacing));
  const { host } = place;
  const connected = useHostStatus(host)?.connection.state === 'connected';

  const query = { ...place, ...order, hidden, group, filter: filter && restedFilter };
  const listed = useRequest(query, async (signal) => {
    const listing = await app.call('files.list', { ...query, limit: PAGE_SIZE }, { signal });
    lastPlace = { host, path: listing.path };
    return listing;
  });
  const listing = listed.value;
  const folder = listing?.path ?? place.path;
  const parent = listing ? listing.parent : folderOf(folder);

  const pick = (next: typeof picked): void => {
    opening.cancel();
    setPicked(next);
  };
  const go = (path: string, nextHost = host): void => {
    setPlace({ host: nextHost, path });
    setTypedPath(undefined);
    setFilter('');
    pick(undefined);
    listed.retry();
    filterInput.current?.focus();
  };
  const open = async (path: string, signal: AbortSignal): Promise<void> => {
    setPicked({ path, kind: 'file' });
    if (replaced) await app.call('source.reload', { sourceId: replaced.id, host, path }, { signal });
    else if (isLocalSession({ host, path })) await openSession({ name: path });
    else await openSource({ host, path }, draw, signal);
    closeDialog();
  };
  const activate = ({ path, kind }: NonNullable<typeof picked>): void =>
    kind === 'directory' ? go(path) : opening.start('Opening', ({ signal }) => open(path, signal));
  const followTypedPath = (text: string): void =>
    opening.start('Opening', async ({ signal }) => {
      const path = /^([~/\\]|[a-z]:)/i.test(text) ? text : joinPath(folder, text);
      const found = await app.call('files.list', { host, path, limit: 1 }, { signal }).catch(() => undefined);
      if (found) go(found.path);
      else await open(path, signal);
    });
  const located = ({ name, kind }: DirectoryEntry): NonNullable<typeof picked> => ({
    kind,
    path: joinPath(folder, name),
  });
  const onFilterKey = (event: KeyboardEvent): void => {
    if (event.key === 'Backspace' && !filter && !event.repeat && parent) go(parent);
    else if (filter === query.filter) list.current?.handleKey(event);
  };

  return (
    <Dialog title={replaced ? `Find ${baseName(replaced.path)}` : 'Open a file'} size={1020} onClose={closeDialog}>
      <Group gap={6} wrap="nowrap" mb="xs">
        <HostMenu host={host} onPick={(next) => go('~', next)} />
        <IconButton icon={IconArrowUp} label="Parent folder" disabled={!parent} onClick={() => parent && go(parent)} />
        <TextInput
          flex={1}
          aria-label="Path"
          value={typedPath ?? folder}
          onChange={(event) => setTypedPath(event.target.value)}
          onKeyDown={(event) => event.key === 'Enter' && followTypedPath(event.currentTarget.value.trim() || '~')}
        />
        <IconButton icon={IconRefresh} label="Refresh" onClick={listed.retry} />
        <TextInput
          ref={filterInput}
          w={200}
          data-autofocus
          aria-label="Filter"
          placeholder="Filter, such as *.pvd"
          leftSection={<IconFilter size={14} />}
          value={filter}
          onChange={(event) => setFilter(event.target.value)}
          onKeyDown={onFilterKey}
        />
      </Group>
      <div className="file-browser">
        <Places host={host} onGo={go} />
        <div className="file-table">
          <SortHeader order={order} onChange={setOrder} />
          {listed.loading && <FolderWait host={host} />}
          {listed.failure && (
            <Stack p="sm" style={{ overflowY: 'auto' }}>
              <FailureAlert failure={listed.failure}>
                <Button onClick={listed.retry}>Try again</Button>
                {!connected && (
                  <Button variant="default" onClick={() => editProfiles(host)}>
                    Host Profiles…
                  </Button>
                )}
              </FailureAlert>
            </Stack>
          )}
          {listing?.total === 0 && (
            <Text c="dimmed" m="auto">
              {query.filter ? 'Nothing here matches the filter.' : 'This folder is empty.'}
            </Text>
          )}
          {listing && listing.total > 0 && (
            <FileList
              ref={list}
              query={query}
              listing={listing}
              onSelect={(entry) => located(entry).path !== picked?.path && pick(located(entry))}
              onActivate={(entry) => activate(located(entry))}
            />
          )}
        </div>
        <FilePreview
          host={host}
          path={picked?.kind === 'directory' ? undefined : picked?.path}
          openFailure={opening.failure}
        />
      </div>
      <DialogButtons
        aside={
          <>
            <Checkbox label="Hidden files" checked={hidden} onChange={() => setHidden(!hidden)} />
            <Checkbox label="Group numbered files" checked={group} onChange={() => setGroup(!group)} />
            {!replaced && <Checkbox label="Draw a first plot" checked={draw} onChange={() => setDraw(!draw)} />}
            <Text size="xs" c="dimmed">
              {listing && count(listing.total, 'item')}
            </Text>
          </>
        }
      >
        <Button variant="default" onClick={closeDialog}>
          Cancel
        </Button>
        <Button
          variant="default"
          title="Opens a simulation's whole folder as one source: the one selected, or else the one shown"
          disabled={!listing || !!opening.progress}
          onClick={() => activate({ kind: 'file', path: picked?.kind === 'directory' ? picked.path : folder })}
        >
          Open as a run
        </Button>
        <Button disabled={!picked} loading={!!opening.progress} onClick={() => picked && activate(picked)}>
          Open
        </Button>
      </DialogButtons>
    </Dialog>
  );
}
