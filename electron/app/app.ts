import { toFailure } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import type { AppMethods, AppState, SourceAddress, WindowMethods } from '../../shared/protocol/app.ts';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import type { Caller, Handlers } from '../../shared/rpc/methods.ts';
import { Peer } from '../../shared/rpc/peer.ts';
import { isSessionName } from '../../shared/scene/session-file.ts';
import { startFollowing } from '../follow/handlers.ts';
import { hostHandlers } from '../hosts/host-handlers.ts';
import { packagePath, userFolders } from '../paths.ts';
import { profileHandlers } from '../profiles/handlers.ts';
import { readSession } from '../read-user-file.ts';
import { CommandWindow } from '../scripting/command-window.ts';
import { isVisitSession, openSession } from '../sessions/open.ts';
import { settingsHandlers } from '../settings/handlers.ts';
import { startup } from '../settings/startup.ts';
import { userFolder } from '../settings/user-folder.ts';
import { version } from '../version.ts';
import { startWebServer } from '../web/web-server.ts';
import { listColorTables, saveColorTable } from './color-tables.ts';
import { currentPage } from './current-page.ts';
import { dataHandlers } from './data-handlers.ts';
import { DroppedFiles } from './dropped-files.ts';
import { PreferenceStore } from './preferences.ts';
import { QuestionBoard } from './question-board.ts';
import { findLeftScene, SceneKeeper } from './recovery.ts';
import { sceneHandlers } from './scene-handlers.ts';
import { SceneHistory } from './scene-history.ts';
import { type ServiceOptions, type Services, startServices } from './services.ts';

interface App {
  /** The page's address, secret included. */
  url: string;
  /** Resolves when the first page has connected. */
  visited: Promise<void>;
  services: Services;
  history: SceneHistory;
  open(source: SourceAddress): void;
  /** Ends every job. With `keepScene`, the next start offers the scene again. */
  close(options?: { keepScene: boolean }): Promise<void>;
}

interface AppOptions {
  sshConfig?: string;
  /** The user chose Quit in the page. */
  onQuit(): void;
  /** The app is closing, and could not end an engine. */
  onLeftRunning(message: string): void;
  /** A script has started the window. It asks its questions itself, and leaves a crashed run's scene for the next. */
  forScript?: Pick<ServiceOptions, 'ask' | 'onWarning'>;
}

/** Starts everything behind the window. */
export async function startApp({ sshConfig, onQuit, onLeftRunning, forScript }: AppOptions): Promise<App> {
  const { home } = userFolders();
  const warn = (message: string): void => update({ warnings: [...(state.value.warnings ?? []), message] });
  const preferences = new PreferenceStore(home, warn);
  const state = new Observable<AppState>({ version, preferences: preferences.state.value, toOpen: [] });
  const update = (changes: Partial<AppState>): void => state.set({ ...state.value, ...changes });
  preferences.state.subscribe((value) => update({ preferences: value }));
  // Plugins come before any scene that may hold them.
  await Promise.all([preferences.load(), userFolder()]);

  const history = new SceneHistory();
  let left = forScript ? undefined : await findLeftScene(home, warn);
  const keeper = new SceneKeeper(home, warn, left?.owner);
  const stopKeeping = history.state.subscribe(({ scene }) => keeper.keep(scene));
  if (left) {
    const { savedAtMs, scene } = left;
    const sources = scene.sources.map(({ host, path }) => ({ host, path }));
    update({ recovery: { savedAtMs, sources, plots: scene.plots.length } });
  }

  const dropped = new DroppedFiles();
  const questions = new QuestionBoard();
  const services = await startServices({
    ask: questions.ask,
    sshConfig,
    owner: keeper.owner,
    onLeftRunning,
    ...forScript,
  });
  const { hosts, profiles, folders, sshHosts } = services;
  update({ sshHosts });

  const commands = new CommandWindow(services, history);
  const pages = new Observable<Caller<WindowMethods> | undefined>(undefined);
  const following = startFollowing({ hosts, history, page: currentPage(pages), warn });
  const handlers: Handlers<AppMethods> = {
    ...following.handlers,
    ...commands.handlers,
    ...sceneHandlers(history, services, preferences),
    ...(await settingsHandlers(history, services, preferences, warn)),
    ...dataHandlers(hosts),
    ...hostHandlers(hosts),
    ...profileHandlers(profiles),
    'app.watch': (_none, context) => state.stream(context),
    'app.opened': ({ host, path }) =>
      update({ toOpen: state.value.toOpen.filter((source) => source.host !== host || source.path !== path) }),
    'dropped.store': (chunk) => dropped.store(chunk),
    'app.quit': () => void setImmediate(onQuit),
    'preferences.update': (changes) => preferences.update(changes),
    'colorTables.list': () => listColorTables(folders),
    'colorTables.save': ({ name, table }) => saveColorTable(folders, name, table),
    'questions.watch': (_none, context) => questions.open.stream(context),
    'questions.answer': ({ id, answer }) => questions.answer(id, answer),
    async 'recovery.resolve'({ restore }) {
      const offered = left;
      left = undefined;
      update({ recovery: undefined });
      if (offered && restore) {
        // A failure shows in the host's status, and the scene is back either way.
        for (const host of new Set(offered.scene.sources.map((source) => source.host))) {
          hosts.resume(host).catch(() => undefined);
        }
        history.replace(offered.scene);
        await keeper.flush();
      }
      await offered?.discard();
    },
  };

  const showSession = (path: string): Promise<void> =>
    readSession(path)
      .then((bytes) => openSession(history, hosts, path, bytes))
      .then(
        (passedOver) => void (passedOver && warn(passedOver)),
        (error) => warn(toFailure(error).message),
      );

  if (startup.sessionFile && !forScript) {
    const bytes = await readSession(startup.sessionFile);
    // Its sources must be read first, for which a host may ask the page for a password.
    if (isVisitSession(bytes)) void showSession(startup.sessionFile);
    else await openSession(history, hosts, startup.sessionFile, bytes);
  }

  let announceVisit!: () => void;
  const visited = new Promise<void>((resolve) => {
    announceVisit = resolve;
  });
  const server = await startWebServer(packagePath('dist/renderer'), (channel) => {
    commands.page = new Peer<WindowMethods, AppMethods>(channel, handlers);
    pages.set(commands.page);
    announceVisit();
  });

  return {
    url: server.url,
    visited,
    services,
    history,
    open(source) {
      if (source.host === LOCAL_HOST && isSessionName(source.path)) void showSession(source.path);
      else update({ toOpen: [...state.value.toOpen, source] });
    },
    async close(options) {
      server.close();
      stopKeeping();
      following.close();
      await Promise.all([hosts.close(), commands.close(), options?.keepScene ? keeper.flush() : keeper.clear()]);
      if (!options?.keepScene) await dropped.remove();
    },
  };
}
