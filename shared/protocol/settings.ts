import type { Attributes } from '../definitions/fields.ts';
import type { Method } from '../rpc/methods.ts';
import type { LogListing, LogText } from './logs.ts';
import type { PluginStatus } from './plugins.ts';

/** The changes that a new plot, operator or view starts with, by the name of its definition. */
export type Defaults = Record<string, Attributes>;

/** In pixels. */
export interface Layout {
  plotListWidth: number;
  inspectorWidth: number;
}

export const DEFAULT_LAYOUT: Layout = { plotListWidth: 264, inspectorWidth: 300 };

export interface SettingsState {
  home: string;
  /** Absent under `-noconfig`. */
  configFile?: string;
  defaults: Defaults;
  /** The names of the defaults that were made or dropped since the last save. */
  unsaved: string[];
  /** What the config file holds to no effect, a line for each reason. */
  passedOver: string[];
  layout: Layout;
  plugins: PluginStatus[];
  /** How often the window of this version has been started. */
  runs: number;
  debugLevel?: number;
}

/** A page with no window does not watch the settings, and is told of the plugins before it draws. */
export interface PluginPageMethods {
  'plugins.offer': Method<PluginStatus[]>;
}

export interface SettingsMethods {
  'settings.watch': Method<null, void, SettingsState>;
  /** For this run, until the settings are saved. Null goes back to the built-in defaults. */
  'settings.makeDefault': Method<{ name: string; attributes: Attributes | null }>;
  'settings.save': Method<{ layout: Layout }>;
  'plugins.enable': Method<{ id: string; enabled: boolean }>;
  'plugins.reload': Method<null>;
  'logs.list': Method<{ host: string }, LogListing>;
  'logs.read': Method<{ host: string; name: string }, LogText>;
  /** A failure in the page, for the `gui` log. */
  'logs.note': Method<{ text: string }>;
}
