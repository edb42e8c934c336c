import type { SourceAddress } from '../../shared/protocol/app.ts';
import type { Source } from '../../shared/scene/document.ts';
import { baseName, folderOf } from '../common/paths.ts';
import { app } from '../connection.ts';
import { openDialog } from '../state/dialogs.ts';
import { attempt, notify, withNotice } from '../state/notices.ts';
import { currentScene, edit } from '../state/scene.ts';
import { currentSelection, select } from '../state/selection.ts';
import { openIfActions } from './ascent-actions.ts';

/** Adds a source, with a first plot in the active view unless `draw` is false, and selects what was added. */
export async function openSource({ host, path }: SourceAddress, draw = true, signal?: AbortSignal): Promise<void> {
  if (await openIfActions({ host, path }, signal)) return;
  const plotIn = draw ? currentSelection().view.id : undefined;
  const { sourceId, plotId } = await app.call('source.open', { host, path, plotIn }, { signal });
  // The horizon panel belongs to the source.
  const hasPanel = currentScene().sources.find(({ id }) => id === sourceId)?.info.horizons;
  select(plotId && !hasPanel ? { kind: 'plot', plotId } : { kind: 'source', sourceId });
}

export const openWithNotice = (address: SourceAddress): Promise<void> =>
  withNotice(`Opening ${baseName(address.path)}`, (signal) => openSource(address, true, signal));

/** Its density spans two decades, which a linear scale would show as one dark colour. */
export const openSample = (): Promise<void> =>
  withNotice('Writing the sample', async (signal) => {
    await openSource(await app.call('sample.create', null, { signal }), true, signal);
    const { plot } = currentSelection();
    if (plot) edit({ type: 'updatePlot', plotId: plot.id, attributes: { scaling: 'Log' } });
  });

export function reloadSource({ id, path }: Source): void {
  attempt(app.call('source.reload', { sourceId: id }).then(() => notify(`Read ${baseName(path)} again.`)));
}

export function relocateSource({ id, host, path }: Source): void {
  openDialog({ kind: 'files', start: { host, path: folderOf(path) }, replacing: id });
}
