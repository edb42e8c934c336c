import { isatty } from 'node:tty';
import { startApp } from '../app/app.ts';
import { SceneHistory } from '../app/scene-history.ts';
import { type ServiceOptions, type Services, startServices } from '../app/services.ts';
import { showInBrowser } from '../web/show-in-browser.ts';
import { say } from './terminal.ts';

/** What a script of the command line runs on. */
interface ScriptStage {
  services: Services;
  history: SceneHistory;
  /** Resolves if the user chooses Quit in the window. */
  quit?: Promise<void>;
  /** Ends every job. */
  close(): Promise<void>;
}

export async function stageWithoutWindow(options: ServiceOptions): Promise<ScriptStage> {
  const services = await startServices(options);
  return { services, history: new SceneHistory(), close: () => services.hosts.close() };
}

function signalled(): [Promise<void>, () => void] {
  let signal!: () => void;
  const promise = new Promise<void>((resolve) => {
    signal = resolve;
  });
  return [promise, signal];
}

/** Waits for the page, so that the user sees the script from its start, unless none seems to be coming. */
export async function stageWithWindow({ sshConfig, ...forScript }: ServiceOptions): Promise<ScriptStage> {
  const [[quit, onQuit], [closing, onClose], [lost, onLost]] = [signalled(), signalled(), signalled()];
  const app = await startApp({ sshConfig, onQuit, onLeftRunning: say, forScript });
  const shown = showInBrowser(app, closing, () => {
    // The address holds a secret, which a batch job's log must not.
    say(
      `farglass: No window has opened${isatty(2) ? `; give this address to a browser on this computer: ${app.url}` : '.'}`,
    );
    onLost();
  });
  await Promise.race([shown, lost]);
  const close = async (): Promise<void> => {
    onClose();
    await Promise.all([shown, app.close()]);
  };
  return { services: app.services, history: app.history, quit, close };
}
