import './profiles.css';
import { Button, Group, Tabs, Text } from '@mantine/core';
import { type DragEvent, type ReactElement, useEffect, useRef, useState } from 'react';
import { FarglassError, toFailure } from '../../shared/errors.ts';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import type { ProfileEntry } from '../../shared/protocol/profiles.ts';
import { Dialog, DialogButtons } from '../common/Dialog.tsx';
import { readUserFile, type UserFile } from '../common/user-files.ts';
import { app } from '../connection.ts';
import { attempt } from '../state/notices.ts';
import { useProfiles } from '../state/profiles.ts';
import { HostActions } from './HostActions.tsx';
import { HostCheck } from './HostCheck.tsx';
import { ConnectionFields, type ProfileProps, SiteFields } from './HostFields.tsx';
import { HostList } from './HostList.tsx';
import { importProfileFiles } from './import-files.ts';
import { LaunchProfiles } from './LaunchProfiles.tsx';
import { useDrafts } from './use-drafts.ts';

const ORIGINS = { shipped: 'Ships with Farglass', visit: "From VisIt's folder", home: 'Your profile' };

function describeOrigin({ files }: ProfileEntry): string {
  const below = files.findLast(({ origin }) => origin !== 'home')?.origin;
  const edited = files.some(({ origin }) => origin === 'home');
  return below ? `${ORIGINS[below]}${edited ? ', with your changes' : ''}.` : `${ORIGINS.home}.`;
}

/** A `host` that has no profile is offered as a new one. */
export function ProfileEditor({ host, onClose }: { host?: string; onClose(): void }): ReactElement {
  const entries = useProfiles((state) => state.entries);
  const drafts = useDrafts(entries);
  const [selected, setSelected] = useState(host);
  const [tab, setTab] = useState<string | null>('connection');
  const [problem, setProblem] = useState<string>();
  /** Changing it clears what is half typed in the fields. */
  const [round, setRound] = useState(0);
  const form = useRef<HTMLDivElement>(null);
  const entry = entries.find(({ name }) => name === selected) ?? entries.at(0);
  const dirty = drafts.unsaved.length > 0;
  useEffect(() => attempt(app.call('profiles.reload', null)), []);

  const select = (name: string): void => {
    setSelected(name);
    setRound(round + 1);
  };
  const discard = (names: string[]): void => {
    names.forEach(drafts.discard);
    setProblem(undefined);
    setRound(round + 1);
  };
  const save = async (): Promise<string> => {
    if (form.current?.querySelector('[aria-invalid="true"]'))
      throw new FarglassError('Correct the field marked in red.');
    let current = entry?.name ?? '';
    for (const name of drafts.unsaved) {
      const saved = await drafts.save(name).catch((error) => {
        setSelected(name);
        throw error;
      });
      if (name === current) current = saved;
    }
    setSelected(current);
    setProblem(undefined);
    return current;
  };
  const importFiles = async (files: UserFile[]): Promise<void> => {
    const names = await importProfileFiles(files);
    discard(names);
    if (names.length > 0) setSelected(names[0]);
  };
  const drop = (event: DragEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    attempt(Promise.all([...event.dataTransfer.files].map(readUserFile)).then(importFiles));
  };
  const close = (): void => (dirty ? setProblem('Save or discard your changes first.') : onClose());

  const editing: ProfileProps | undefined = entry && {
    profile: drafts.profileOf(entry),
    onChange: (profile) => {
      drafts.edit(entry.name, profile);
      setProblem(undefined);
    },
  };
  const isNew = host && host !== LOCAL_HOST && !entries.some(({ name }) => name === host);
  return (
    <Dialog
      title="Host Profiles"
      size={1120}
      onClose={close}
      onDragOver={(event) => event.preventDefault()}
      onDrop={drop}
    >
      <div className="profile-editor">
        <HostList
          selected={entry?.name}
          unsaved={drafts.unsaved}
          address={isNew ? host : ''}
          onSelect={select}
          onImport={importFiles}
        />
        {entry && editing ? (
          <div className="profile-host" ref={form}>
            <Group justify="space-between" wrap="nowrap" align="start">
              <div className="wrap-anywhere">
                <Text size="lg" fw={600} component="h3" m={0} truncate>
                  {entry.name}
                </Text>
                <Text size="xs" c="dimmed" title={entry.files.map(({ path }) => path).join('\n')} lineClamp={2}>
                  {describeOrigin(entry)} {editing.profile.note}
                </Text>
              </div>
              <HostActions
                entry={entry}
                profile={editing.profile}
                onSelect={select}
                onDiscard={() => discard([entry.name])}
              />
            </Group>
            <Tabs key={round} value={tab} onChange={setTab} keepMountedMode="display-none" className="profile-tabs">
              <Tabs.List>
                <Tabs.Tab value="connection">Connection</Tabs.Tab>
                <Tabs.Tab value="launch">Launch profiles</Tabs.Tab>
                <Tabs.Tab value="site">Site set-up</Tabs.Tab>
                <Tabs.Tab value="check">Check</Tabs.Tab>
              </Tabs.List>
              <Tabs.Panel value="connection" className="profile-fields">
                <ConnectionFields {...editing} />
              </Tabs.Panel>
              <Tabs.Panel value="launch">
                <LaunchProfiles {...editing} />
              </Tabs.Panel>
              <Tabs.Panel value="site">
                <SiteFields {...editing} />
              </Tabs.Panel>
              <Tabs.Panel value="check">
                <HostCheck profile={editing.profile} lastBank={entry.lastChoice?.bank} prepare={save} />
              </Tabs.Panel>
            </Tabs>
          </div>
        ) : (
          <Text c="dimmed" m="auto">
            Add a host as user@host, or import your VisIt profiles.
          </Text>
        )}
      </div>
      <DialogButtons
        aside={
          problem && (
            <Text role="alert" c="var(--mantine-color-error)">
              {problem}
            </Text>
          )
        }
      >
        <Button variant="default" onClick={dirty ? () => discard(drafts.unsaved) : onClose}>
          {dirty ? 'Discard changes' : 'Close'}
        </Button>
        <Button disabled={!dirty} onClick={() => save().catch((error) => setProblem(toFailure(error).message))}>
          Save
        </Button>
      </DialogButtons>
    </Dialog>
  );
}
