import { adoptSavedDefaults } from '../../shared/definitions/registry.ts';
import { toFailure } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import type { SettingsMethods, SettingsState } from '../../shared/protocol/settings.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import { listColorTables } from '../app/color-tables.ts';
import type { PreferenceStore } from '../app/preferences.ts';
import type { SceneHistory } from '../app/scene-history.ts';
import type { Services } from '../app/services.ts';
import { sceneAfterReload } from '../plugins/reloaded-scene.ts';
import { version } from '../version.ts';
import { countRun } from './run-count.ts';
import { followUps } from './saved-defaults.ts';

/** Gives the window the user's settings, and serves its settings, plugin and log dialogs. */
export async function settingsHandlers(
  history: SceneHistory,
  { user, hosts, folders }: Services,
  preferences: PreferenceStore,
  warn: (message: string) => void,
): Promise<Handlers<SettingsMethods>> {
  const { home, config, plugins, logs } = user;
  user.reportTo(warn);
  if (config.isFromVisIt && config.passedOver.length > 0) {
    warn(`Some of VisIt's settings in ${config.file?.path} were passed over. Settings, in the Edit menu, lists them.`);
  }
  const runs = await countRun(home, version, warn).catch((error: unknown) => {
    warn(toFailure(error).message);
    return 1;
  });

  let { tables } = await listColorTables(folders);
  history.followUps = (commands) => followUps(commands, history.scene, config.defaults.value, tables);

  const current = (): SettingsState => {
    adoptSavedDefaults(config.defaults.value);
    return {
      home,
      runs,
      configFile: config.file?.path,
      defaults: config.defaults.value,
      unsaved: config.unsaved,
      passedOver: config.passedOver,
      layout: preferences.layout,
      plugins: plugins.statuses,
      debugLevel: logs.options?.level,
    };
  };
  const state = new Observable(current());
  config.defaults.subscribe(() => state.set(current()));

  async function reloadPlugins(): Promise<void> {
    const before = plugins.modules;
    await user.loadPlugins();
    const scene = sceneAfterReload(history.scene, before, plugins.modules);
    if (scene !== history.scene) history.replace(scene);
  }

  return {
    'settings.watch': (_none, context) => state.stream(context),
    'settings.makeDefault'({ name, attributes }) {
      tables = { ...tables, ...history.scene.colorTables };
      config.makeDefault(name, attributes);
    },
    async 'settings.save'({ layout }) {
      await config.save(history.scene.colorTables);
      await preferences.saveLayout(layout);
      state.set(current());
    },
    'plugins.reload': reloadPlugins,
    async 'plugins.enable'({ id, enabled }) {
      await config.enablePlugin(id, enabled);
      await reloadPlugins();
    },
    async 'logs.list'({ host }, { signal }) {
      const { server, folder } = await logs.on(hosts, host);
      return server.call('logs.list', { folder }, { signal });
    },
    async 'logs.read'({ host, name }, { signal }) {
      const { server, folder } = await logs.on(hosts, host);
      return server.call('logs.read', { folder, name }, { signal });
    },
    'logs.note': ({ text }) => logs.noteFromPage(text),
  };
}
