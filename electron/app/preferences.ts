import { join } from 'node:path';
import { toFailure } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import type { Preferences, SourceAddress } from '../../shared/protocol/app.ts';
import { DEFAULT_LAYOUT, type Layout } from '../../shared/protocol/settings.ts';
import { isXmlObject, type XmlObject } from '../../shared/xml/nodes.ts';
import { childObjects } from '../../shared/xml/read.ts';
import { emptySettings, objectAt, put, SettingsFile, tokensOf } from '../settings/settings-file.ts';
import { startup } from '../settings/startup.ts';

const RECENT_LIMIT = 12;
const THEMES = ['auto', 'light', 'dark'] as const;

const ours = (root: XmlObject): XmlObject => objectAt(root, 'GUI', 'Farglass');

/** The `guiconfig` file. The theme and recent paths are written as they change, and the layout when it is saved. */
export class PreferenceStore {
  readonly state = new Observable<Preferences>(preferencesIn(emptySettings()));
  layout: Layout = DEFAULT_LAYOUT;
  private readonly file?: SettingsFile;
  private root = emptySettings();
  private written: Promise<unknown> = Promise.resolve();

  constructor(
    home: string,
    private readonly warn: (message: string) => void,
  ) {
    if (!startup.noconfig) this.file = new SettingsFile(join(home, 'guiconfig'), warn);
  }

  async load(): Promise<void> {
    if (this.file) this.adopt(await this.file.read());
  }

  update(changes: Partial<Preferences>): Promise<void> {
    return this.change(() => changes);
  }

  noteOpened({ host, path }: SourceAddress): Promise<void> {
    const first = (list: SourceAddress[], newest: string): SourceAddress[] =>
      [{ host, path: newest }, ...list.filter((old) => old.host !== host || old.path !== newest)].slice(
        0,
        RECENT_LIMIT,
      );
    const folder = path.replace(/(?<=.)[\\/][^\\/]*$|(?<=^\/)[^/]*$/, '');
    return this.change((now) => ({
      recentSources: first(now.recentSources, path),
      recentFolders: first(now.recentFolders, folder),
    }));
  }

  /** A width that this run has not changed is left as another running copy may have saved it. */
  async saveLayout(layout: Layout): Promise<void> {
    const changed = Object.entries(layout).filter(([name, width]) => width !== this.layout[name as keyof Layout]);
    await this.file?.change((root) => {
      for (const [name, width] of changed) put(ours(root), { name, type: 'int', tokens: [String(Math.round(width))] });
    });
    this.layout = layout;
  }

  /** The changes are worked out from the file as it is now, since another running copy may have changed it. */
  private async change(changesTo: (now: Preferences) => Partial<Preferences>): Promise<void> {
    const edit = (root: XmlObject): void => putPreferences(root, changesTo(preferencesIn(root)));
    const inMemory = (): XmlObject => {
      edit(this.root);
      return this.root;
    };
    const unsaved = (error: unknown): XmlObject => {
      this.warn(toFailure(error).message);
      return inMemory();
    };
    this.written = this.written.then(async () => {
      this.root = this.file ? await this.file.change(edit).catch(unsaved) : inMemory();
      this.state.set(preferencesIn(this.root));
    });
    await this.written;
  }

  private adopt(root: XmlObject): void {
    const width = (name: keyof Layout): number => {
      const stored = Number(tokensOf(ours(root), name)[0]);
      return stored > 0 && stored < 10_000 ? stored : DEFAULT_LAYOUT[name];
    };
    this.root = root;
    this.layout = { plotListWidth: width('plotListWidth'), inspectorWidth: width('inspectorWidth') };
    this.state.set(preferencesIn(root));
  }
}

function preferencesIn(root: XmlObject): Preferences {
  const addresses = (name: string): SourceAddress[] | undefined => {
    const [list] = childObjects(ours(root), name);
    const paths = list ? tokensOf(list, 'paths') : [];
    return list && tokensOf(list, 'hosts').flatMap((host, at) => (paths[at] ? { host, path: paths[at] } : []));
  };
  return {
    theme: THEMES.find((theme) => theme === tokensOf(ours(root), 'theme')[0]?.toLowerCase()) ?? 'auto',
    recentSources: addresses('recentSources') ?? [],
    recentFolders: addresses('recentFolders') ?? visitFolders(root),
  };
}

/** VisIt lists them by host, oldest first, with `%32` for a space. */
function visitFolders(root: XmlObject): SourceAddress[] {
  return childObjects(objectAt(root, 'GUI'), 'FileServerList')
    .flatMap((list) => childObjects(list, 'recentpaths'))
    .flatMap(({ children }) => children)
    .flatMap((node) =>
      isXmlObject(node)
        ? []
        : node.tokens
            .slice(-RECENT_LIMIT)
            .reverse()
            .map((path) => ({ host: node.name, path: path.replaceAll('%32', ' ') })),
    );
}

function putPreferences(root: XmlObject, { theme, recentSources, recentFolders }: Partial<Preferences>): void {
  if (theme) put(ours(root), { name: 'theme', type: 'string', tokens: [theme] });
  for (const [name, list] of Object.entries({ recentSources, recentFolders })) {
    if (!list) continue;
    const children = [
      { name: 'hosts', type: 'stringVector', tokens: list.map(({ host }) => host) },
      { name: 'paths', type: 'stringVector', tokens: list.map(({ path }) => path) },
    ];
    put(ours(root), { name, children });
  }
}
