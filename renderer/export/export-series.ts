import { describeSeries, type SeriesRequest } from '../../shared/protocol/series-export.ts';
import { hostPhrase } from '../common/format.ts';
import type { TaskContext } from '../common/use-task.ts';
import { app } from '../connection.ts';
import { closeDialog } from '../state/dialogs.ts';
import { notify } from '../state/notices.ts';

/** Closes the dialog that asked, once it is done. */
export async function exportSeries(
  host: string,
  request: SeriesRequest,
  { signal, report }: TaskContext,
): Promise<void> {
  const { series, warnings } = await app.call('engine.exportSeries', { host, ...request }, { signal, onItem: report });
  const details = [...series.map(describeSeries), ...warnings].join('\n');
  notify(`Wrote ${series.length} series on ${hostPhrase(host)}.`, { details });
  closeDialog();
}
