import { ACTIONS } from '../../shared/actions.ts';

import { OPERATORS } from '../../shared/definitions/operators/all.ts';
import { PLOTS } from '../../shared/definitions/plots/all.ts';
import { QUERIES } from '../../shared/definitions/queries.ts';

import { runQuery } from '../analysis/run-query.ts';
import { addressLabel, hostPhrase } from '../common/format.ts';
import { baseName } from '../common/paths.ts';
import { openWithNotice } from '../files/source-actions.ts';
import { addFieldLines, addOperator, addPlot, targetSource } from '../pipeline/pipeline-actions.ts';
import { fieldLineVariables, plainVariables, variableLabel } from '../pipeline/plot-variables.ts';
import { useAppState } from '../state/app-state.ts';
import { openDialog } from '../state/dialogs.ts';

import { currentSelection } from '../state/selection.ts';
import { availableActions, runAction } from './actions.ts';
import { shortcutLabel } from './shortcuts.ts';

interface PaletteCommand {
  label: string;
  note?: string;
  run(): unknown;
}

/** The menus' actions, and every plot, operator, query, recent file and host within reach. */
export function paletteCommands(hosts: string[]): PaletteCommand[] {
  const available = availableActions();
  const selected = currentSelection();
  const { plot } = selected;
  const source = targetSource(selected);
  const commands: PaletteCommand[] = ACTIONS.filter(({ id }) => available[id] && id !== 'palette').map((action) => ({
    label: action.label,
    note: shortcutLabel(action),
    run: () => runAction(action.id),
  }));
  if (plot) {
    for (const operator of OPERATORS) {
      commands.push({ label: `Add ${operator.name}`, note: 'operator', run: () => addOperator(operator, plot) });
    }
    // The others need a point or a number, which the query panel asks for.
    for (const { name } of QUERIES.filter(({ fields }) => Object.values(fields).every(({ kind }) => kind === 'bool'))) {
      commands.push({
        label: `Query ${name}`,
        note: plot.variable,
        run: () => runQuery(plot, name),
      });
    }
  }
  if (source) {
    for (const name of fieldLineVariables(source)) {
      commands.push({
        label: `Add ${variableLabel(name)}`,
        note: 'field lines',
        run: () => addFieldLines(source, name),
      });
    }
    for (const { name, kind } of plainVariables(source)) {
      for (const definition of PLOTS.filter(({ accepts }) => accepts.includes(kind))) {
        const label = `Add ${definition.name} of ${name}`;
        commands.push({ label, note: 'plot', run: () => addPlot(definition, source, name) });
      }
    }
  }
  for (const address of useAppState.getState().preferences.recentSources) {
    commands.push({
      label: `Open ${baseName(address.path)}`,
      note: addressLabel(address),
      run: () => openWithNotice(address),
    });
  }
  for (const host of hosts) {
    const run = (): void => openDialog({ kind: 'files', start: { host, path: '~' } });
    commands.push({ label: `Browse ${hostPhrase(host)}`, note: 'host', run });
  }
  return commands;
}
