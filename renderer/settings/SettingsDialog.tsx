import './settings.css';
import { Badge, Button, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { Dialog, DialogButtons } from '../common/Dialog.tsx';
import { Facts } from '../common/Facts.tsx';
import { app } from '../connection.ts';
import { closeDialog } from '../state/dialogs.ts';
import { attempt } from '../state/notices.ts';
import { saveSettings } from './actions.ts';
import { useSettings } from './state.ts';

export function SettingsDialog(): ReactElement {
  const { home, configFile, defaults, unsaved, passedOver, runs } = useSettings();
  const names = [...new Set([...Object.keys(defaults), ...unsaved])].sort();
  const facts = {
    'Your folder': home,
    'Settings file': configFile ?? 'None, because of -noconfig',
    'Runs of this version': String(runs),
  };
  return (
    <Dialog title="Settings" size={560} onClose={closeDialog}>
      <Stack gap="md">
        <Facts facts={facts} />
        <div>
          <h3 className="heading">Your defaults</h3>
          {names.length === 0 ? (
            <Text size="sm" c="dimmed">
              None yet. The pin above a plot’s or operator’s form makes its settings the default.
            </Text>
          ) : (
            <ul className="settings-list">
              {names.map((name) => (
                <li key={name} aria-label={name}>
                  <Text size="sm" flex={1} td={name in defaults ? undefined : 'line-through'}>
                    {name}
                  </Text>
                  {unsaved.includes(name) && <Badge variant="default">Not saved</Badge>}
                  <Button
                    variant="default"
                    size="compact-xs"
                    disabled={!(name in defaults)}
                    onClick={() => attempt(app.call('settings.makeDefault', { name, attributes: null }))}
                  >
                    Forget
                  </Button>
                </li>
              ))}
            </ul>
          )}
        </div>
        {passedOver.length > 0 && (
          <div>
            <h3 className="heading">Kept in the file, with no effect</h3>
            <Text size="xs" mah={160} tabIndex={0} className="settings-notes keep-lines wrap-anywhere">
              {passedOver.join('\n')}
            </Text>
          </div>
        )}
      </Stack>
      <DialogButtons
        aside={
          <Text size="xs" c="dimmed">
            Saves defaults, colour tables and panel widths.
          </Text>
        }
      >
        <Button variant="default" onClick={closeDialog}>
          Close
        </Button>
        <Button disabled={!configFile} onClick={() => attempt(saveSettings().then(closeDialog))}>
          Save Settings
        </Button>
      </DialogButtons>
    </Dialog>
  );
}
