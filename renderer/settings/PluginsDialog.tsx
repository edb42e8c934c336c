import './settings.css';
import { Button, Stack, Switch, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { PLUGIN_KINDS, type PluginKind, type PluginStatus } from '../../shared/protocol/plugins.ts';
import { Dialog, DialogButtons } from '../common/Dialog.tsx';
import { TaskStatus } from '../common/TaskStatus.tsx';
import { useTask } from '../common/use-task.ts';
import { app } from '../connection.ts';
import { closeDialog } from '../state/dialogs.ts';
import { useSettings } from './state.ts';

const HEADINGS: Record<PluginKind, string> = { databases: 'Readers', operators: 'Operators', plots: 'Plots' };

function PluginRow({ plugin, onToggle }: { plugin: PluginStatus; onToggle(): void }): ReactElement {
  const { id, enabled, description, problem } = plugin;
  const name = description?.name ?? id.slice(id.indexOf('/') + 1);
  const extensions = description?.extensions.join(', ');
  return (
    <li aria-label={name}>
      <Switch aria-label={`Use ${name}`} checked={enabled} onChange={onToggle} />
      <div className="plugin-text wrap-anywhere">
        <Text size="sm" fw={500}>
          {name}
        </Text>
        {problem ? (
          <Text size="xs" c="var(--caution)">
            Not used: {problem}
          </Text>
        ) : (
          <Text size="xs" c="dimmed">
            {[description?.summary, extensions && `Reads ${extensions} files.`].filter(Boolean).join(' ')}
          </Text>
        )}
      </div>
      <Text size="xs" c="dimmed">
        {id}
      </Text>
    </li>
  );
}

export function PluginsDialog(): ReactElement {
  const { home, plugins } = useSettings();
  const task = useTask();
  const toggle = ({ id, enabled }: PluginStatus): void =>
    task.start('Loading the plugins', () => app.call('plugins.enable', { id, enabled: !enabled }));
  return (
    <Dialog title="Plugins" size={640} onClose={closeDialog}>
      <Stack gap="md">
        <Text size="sm" className="wrap-anywhere">
          {plugins.length === 0 && 'You have no plugins. '}A plugin is a JavaScript file in <b>databases</b>,{' '}
          <b>operators</b> or <b>plots</b> under {home}/plugins. It runs as you, here and on each host.
        </Text>
        {PLUGIN_KINDS.filter((kind) => plugins.some((plugin) => plugin.kind === kind)).map((kind) => (
          <div key={kind}>
            <h3 className="heading">{HEADINGS[kind]}</h3>
            <ul className="settings-list">
              {plugins
                .filter((plugin) => plugin.kind === kind)
                .map((plugin) => (
                  <PluginRow key={plugin.id} plugin={plugin} onToggle={() => toggle(plugin)} />
                ))}
            </ul>
          </div>
        ))}
        <TaskStatus task={task} />
      </Stack>
      <DialogButtons
        aside={
          <Button
            variant="default"
            onClick={() => task.start('Loading the plugins', () => app.call('plugins.reload', null))}
          >
            Read Again
          </Button>
        }
      >
        <Button onClick={closeDialog}>Close</Button>
      </DialogButtons>
    </Dialog>
  );
}
