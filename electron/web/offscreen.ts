import { FarglassError, hasCode } from '../../shared/errors.ts';
import type { AppMethods, DataMethods, WindowMethods } from '../../shared/protocol/app.ts';
import type { PluginPageMethods } from '../../shared/protocol/settings.ts';
import type { Caller, Handlers } from '../../shared/rpc/methods.ts';
import { Peer } from '../../shared/rpc/peer.ts';
import { packagePath } from '../paths.ts';
import { userFolder } from '../settings/user-folder.ts';
import { type OpenHiddenPage, openInHeadlessBrowser } from './headless-browser.ts';
import { startWebServer } from './web-server.ts';

const START_DEADLINE_MS = 90_000;

/** All that a page with no window may ask for. */
export type OffscreenMethods = DataMethods & Pick<AppMethods, 'colorTables.list'>;

type Page = Caller<WindowMethods> & Caller<PluginPageMethods>;

/** Draws views in a page that nobody sees. */
export interface Offscreen extends Caller<WindowMethods> {
  close(): Promise<void>;
}

/** Returns as soon as the browser is starting, so that it gets ready while a job does. */
export async function startOffscreen(
  handlers: Handlers<OffscreenMethods>,
  openPage: OpenHiddenPage = openInHeadlessBrowser,
): Promise<Offscreen> {
  let arrive!: (outcome: Page | Error) => void;
  const arrived = new Promise<Page | Error>((resolve) => {
    arrive = resolve;
  });
  const server = await startWebServer(packagePath('dist/renderer'), (channel) =>
    arrive(new Peer<WindowMethods & PluginPageMethods, OffscreenMethods>(channel, handlers)),
  );
  const page = await openPage(`${server.url}?headless`).catch((error: unknown) => {
    server.close();
    throw error;
  });
  void page.ended.then(arrive);
  const late = new FarglassError(`The browser that draws did not start within ${START_DEADLINE_MS / 1000} s.`);
  const deadline = setTimeout(arrive, START_DEADLINE_MS, late);
  return {
    async call(method, params, options) {
      const peer = await arrived;
      if (peer instanceof Error) throw peer;
      // Calls are served in order, and a lost page is reported by the next.
      peer.call('plugins.offer', (await userFolder()).plugins.statuses).catch(() => undefined);
      return peer.call(method, params, options).catch((error: unknown) => {
        if (!hasCode(error, 'link-lost')) throw error;
        throw new FarglassError('The page that draws ended early, perhaps for lack of memory.');
      });
    },
    async close() {
      clearTimeout(deadline);
      server.close();
      await page.close();
    },
  };
}
