import { hasCode } from '../../shared/errors.ts';
import type { AppState, SourceAddress } from '../../shared/protocol/app.ts';
import { addressLabel } from '../common/format.ts';
import { app } from '../connection.ts';
import { openSource } from '../files/source-actions.ts';
import { useAppState } from '../state/app-state.ts';
import { openDialog } from '../state/dialogs.ts';
import { attempt, notify, withNotice } from '../state/notices.ts';

/** A folder is shown in the file dialog; anything else is opened. */
async function openAsked(address: SourceAddress, signal: AbortSignal): Promise<void> {
  try {
    await openSource(address, true, signal);
  } catch (error) {
    if (!hasCode(error, 'is-folder')) throw error;
    openDialog({ kind: 'files', start: address });
  }
}

/** Opens what the command line or the desktop asks for, and shows the main process's warnings once each. */
export function followMainProcessRequests(): void {
  const opening = new Set<string>();
  let warningsShown = 0;
  const follow = ({ toOpen, warnings = [] }: AppState): void => {
    for (const warning of warnings.slice(warningsShown)) notify(warning, { tone: 'warning' });
    warningsShown = warnings.length;
    for (const address of toOpen) {
      const label = addressLabel(address);
      if (opening.has(label)) continue;
      opening.add(label);
      attempt(app.call('app.opened', address).finally(() => opening.delete(label)));
      void withNotice(`Opening ${label}`, (signal) => openAsked(address, signal));
    }
  };
  follow(useAppState.getState());
  useAppState.subscribe(follow);
}
