import type { Attributes } from '../../shared/definitions/fields.ts';
import { app } from '../connection.ts';
import { attempt, notify } from '../state/notices.ts';
import { currentLayout, useSettings } from './state.ts';

export async function saveSettings(): Promise<void> {
  await app.call('settings.save', { layout: currentLayout() });
  notify(`Saved the settings in ${useSettings.getState().configFile}.`);
}

export async function makeDefault(name: string, attributes: Attributes): Promise<void> {
  await app.call('settings.makeDefault', { name, attributes });
  notify(`These are now the defaults of ${name}.`, {
    hint: 'Save the settings to keep them for later runs.',
    action: { label: 'Save Settings', run: () => attempt(saveSettings()) },
  });
}
