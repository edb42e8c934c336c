import './shell.css';
import { MantineProvider } from '@mantine/core';
import { useColorScheme, useDocumentTitle } from '@mantine/hooks';
import type { ReactElement } from 'react';
import { Dialog } from '../common/Dialog.tsx';
import { ErrorBoundary } from '../common/ErrorBoundary.tsx';
import { baseName } from '../common/paths.ts';
import { HostBanners } from '../hosts/HostBanners.tsx';
import { CommandPanel } from '../scripting/CommandPanel.tsx';
import { useAppState } from '../state/app-state.ts';
import { useScene } from '../state/scene.ts';
import { cssVariables, theme } from '../theme.ts';
import { Workspace } from '../workspace/Workspace.tsx';
import { Dialogs } from './Dialogs.tsx';
import { DropTarget } from './DropTarget.tsx';
import { MenuBar } from './MenuBar.tsx';
import { Notices } from './Notices.tsx';
import { RecoveryOffer } from './RecoveryOffer.tsx';
import { StatusBar } from './StatusBar.tsx';
import { useShortcuts } from './shortcuts.ts';
import { Welcome } from './Welcome.tsx';

const HAS_NATIVE_MENUS = navigator.userAgent.includes('Electron');

function Window(): ReactElement {
  const firstPath = useScene(({ scene }) => scene.sources.at(0)?.path);
  useDocumentTitle(firstPath ? `${baseName(firstPath)} – Farglass` : 'Farglass');
  useShortcuts();
  const banners = (
    <div className="banners">
      <RecoveryOffer />
      <HostBanners />
    </div>
  );
  return (
    <div className="window">
      {!HAS_NATIVE_MENUS && <MenuBar />}
      <main>
        {firstPath === undefined ? (
          <>
            {banners}
            <Welcome />
          </>
        ) : (
          <Workspace banners={banners} />
        )}
      </main>
      <CommandPanel />
      <StatusBar />
    </div>
  );
}

/** `ended`: the main process is gone, and only the last picture is left. */
export function App({ ended }: { ended: boolean }): ReactElement {
  const preferred = useAppState((state) => state.preferences.theme);
  const system = useColorScheme('light', { getInitialValueInEffect: false });
  return (
    <MantineProvider
      theme={theme}
      cssVariablesResolver={cssVariables}
      forceColorScheme={preferred === 'auto' ? system : preferred}
    >
      <ErrorBoundary>
        <Window />
        {ended ? (
          <Dialog title="Farglass has stopped" withCloseButton={false} onClose={() => {}}>
            You can close this page. If you did not quit, start Farglass again: it offers to restore your plots.
          </Dialog>
        ) : (
          <>
            <Dialogs />
            <Notices />
            <DropTarget />
          </>
        )}
      </ErrorBoundary>
    </MantineProvider>
  );
}
