import { create } from 'zustand';
import { adoptSavedDefaults, offerPlugins } from '../../shared/definitions/registry.ts';
import { DEFAULT_LAYOUT, type Layout, type SettingsState } from '../../shared/protocol/settings.ts';
import { app } from '../connection.ts';

export const useSettings = create<SettingsState>(() => ({
  home: '',
  defaults: {},
  unsaved: [],
  passedOver: [],
  layout: DEFAULT_LAYOUT,
  plugins: [],
  runs: 0,
}));

/** Resolves once the plots and operators on offer are known, which must be before a scene is shown. */
export function followSettings(): Promise<void> {
  const note = (error: unknown): void => {
    const text = error instanceof Error ? String(error.stack) : String(error);
    // A stack names the page's address, which holds the secret.
    const safe = text.replaceAll(new URL('.', location.href).href, '');
    if (useSettings.getState().debugLevel) app.call('logs.note', { text: safe }).catch(() => undefined);
  };
  addEventListener('error', (event) => note(event.error ?? event.message));
  addEventListener('unhandledrejection', (event) => note(event.reason));
  return new Promise((resolve, reject) => {
    const onItem = (state: SettingsState): void => {
      offerPlugins(state.plugins);
      adoptSavedDefaults(state.defaults);
      useSettings.setState(state, true);
      resolve();
    };
    app.call('settings.watch', null, { onItem }).catch(reject);
  });
}

let dragged: Layout | undefined;

export const currentLayout = (): Layout => dragged ?? useSettings.getState().layout;

/** Takes the sizes of the window's three panes, of which the outer two are in pixels. */
export function noteLayout([plotList, , inspector]: (string | number)[]): void {
  const pixels = (size: string | number): number => Number.parseFloat(String(size));
  dragged = { plotListWidth: pixels(plotList), inspectorWidth: pixels(inspector) };
}
