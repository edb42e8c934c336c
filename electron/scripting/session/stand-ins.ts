import type { Attributes } from '../../../shared/definitions/fields.ts';
import { operatorVariable } from '../../../shared/expressions/operator-variables.ts';
import type { PlotNode } from '../../../shared/scene/document.ts';
import { plotOf } from '../../../shared/scene/lookup.ts';
import { type StandIn, settingsOf } from '../../../shared/scripting/stand-ins.ts';
import type { Session } from './session.ts';

/** The plot as the script added it: a stand-in has its own type and settings, and lacks its last operator. */
export function asScriptsSee({ standIns }: Session, plot: PlotNode): PlotNode {
  const { standIn, attributes } = standIns.get(plot.id) ?? {};
  if (!standIn || !attributes || plot.operators.at(-1)?.type !== standIn.operator) return plot;
  const variable = operatorVariable(plot.variable)?.input ?? plot.variable;
  return { ...plot, type: standIn.name, variable, attributes, operators: plot.operators.slice(0, -1) };
}

/** Sets the plot's last operator, and returns the settings for the plot itself. */
export function applyStandIn(session: Session, plotId: string, standIn: StandIn, attributes: Attributes): Attributes {
  const { plot, operator, tables } = settingsOf(standIn, attributes);
  const { operators } = plotOf(session.scene, plotId);
  session.apply(
    { type: 'updateOperator', plotId, operatorId: operators[operators.length - 1].id, attributes: operator },
    ...Object.entries(tables).map(([name, table]) => ({ type: 'setColorTable', name, table }) as const),
  );
  session.standIns.set(plotId, { standIn, attributes });
  return plot;
}
