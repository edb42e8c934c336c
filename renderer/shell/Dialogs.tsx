import type { ReactElement } from 'react';
import { ExportDialog } from '../export/ExportDialog.tsx';
import { HorizonExportDialog } from '../export/HorizonExportDialog.tsx';
import { ExpressionsDialog } from '../expressions/ExpressionsDialog.tsx';
import { FileDialog } from '../files/FileDialog.tsx';
import { EngineChooser } from '../hosts/EngineChooser.tsx';
import { JobsDialog } from '../hosts/JobsDialog.tsx';
import { QuestionDialog } from '../hosts/QuestionDialog.tsx';
import { WantedEngineChooser } from '../hosts/WantedEngineChooser.tsx';
import { ProfileEditor } from '../profiles/ProfileEditor.tsx';
import { LogsDialog } from '../settings/LogsDialog.tsx';
import { PluginsDialog } from '../settings/PluginsDialog.tsx';
import { SettingsDialog } from '../settings/SettingsDialog.tsx';
import { closeDialog, type OpenDialog, useDialogs } from '../state/dialogs.ts';
import { useSelected } from '../state/selection.ts';
import { CycleImagesDialog } from '../time/CycleImagesDialog.tsx';
import { ColorTablesDialog } from '../view/editors/ColorTablesDialog.tsx';
import { SaveWindowDialog } from '../view/save/SaveWindowDialog.tsx';
import { AboutDialog } from './AboutDialog.tsx';
import { Palette } from './Palette.tsx';

function AskedDialog({ dialog }: { dialog: OpenDialog }): ReactElement | undefined {
  const { view, plot, source } = useSelected();
  switch (dialog.kind) {
    case 'files':
      return <FileDialog start={dialog.start} replacing={dialog.replacing} />;
    case 'engine':
      return <EngineChooser host={dialog.host} onStarted={closeDialog} onCancel={closeDialog} />;
    case 'jobs':
      return <JobsDialog initialHost={dialog.host} />;
    case 'expressions':
      return <ExpressionsDialog />;
    case 'export':
      return plot && source && <ExportDialog plot={plot} source={source} />;
    case 'export-horizons':
      return source && <HorizonExportDialog source={source} />;
    case 'save-window':
      return <SaveWindowDialog viewId={view.id} onClose={closeDialog} />;
    case 'cycle-images':
      return <CycleImagesDialog sourceId={dialog.sourceId} />;
    case 'color-tables':
      return <ColorTablesDialog onClose={closeDialog} />;
    case 'palette':
      return <Palette />;
    case 'settings':
      return <SettingsDialog />;
    case 'plugins':
      return <PluginsDialog />;
    case 'logs':
      return <LogsDialog />;
    case 'about':
      return <AboutDialog />;
  }
}

export function Dialogs(): ReactElement {
  const { dialog, profiles } = useDialogs();
  return (
    <>
      {dialog && <AskedDialog dialog={dialog} />}
      <WantedEngineChooser />
      {profiles && <ProfileEditor host={profiles.host} onClose={() => useDialogs.setState({ profiles: undefined })} />}
      <QuestionDialog />
    </>
  );
}
