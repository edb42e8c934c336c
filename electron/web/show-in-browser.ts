import { userFolders } from '../paths.ts';
import { openInDefaultBrowser } from './browsers.ts';
import { writeEntryPage } from './entry-page.ts';

const PATIENCE_MS = 10_000;

export const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Resolves when the page has connected, or with `ended`. `onLost` is called if no page seems to be coming. */
export async function showInBrowser(
  { url, visited }: { url: string; visited: Promise<void> },
  ended: Promise<unknown>,
  onLost: () => void,
): Promise<void> {
  const entry = await writeEntryPage(url, userFolders().home);
  // A browser confined by its packaging cannot read the entry page, and then no page ever connects.
  const unopened = Promise.race([
    openInDefaultBrowser(entry.url).then((ok) => (ok ? new Promise(() => undefined) : undefined)),
    new Promise((settle) => setTimeout(settle, PATIENCE_MS).unref()),
  ]);
  void Promise.race([visited.then(() => false), unopened.then(() => true)]).then((lost) => lost && onLost());
  await Promise.race([visited, ended]);
  await entry.remove();
}
