import { type ReactElement, useId } from 'react';
import type { Attributes } from '../../shared/definitions/fields.ts';
import { plotDefinition } from '../../shared/definitions/registry.ts';
import type { PlotNode, Source } from '../../shared/scene/document.ts';
import { FieldRow } from '../form/FieldRow.tsx';
import { VariableControl } from '../form/VariableControl.tsx';
import { FIELD_LINES, fieldLineVariables, variableLabel, variablesFor } from '../pipeline/plot-variables.ts';
import { edit } from '../state/scene.ts';
import { SetColors } from '../view/editors/SetColors.tsx';
import { TransferFunctionEditor } from '../view/editors/TransferFunctionEditor.tsx';
import { usePlotStatuses } from '../view/plot-status.ts';
import { AttributeTools } from './AttributeTools.tsx';
import { plotTarget } from './attribute-files.ts';
import { DefinitionForm } from './DefinitionForm.tsx';
import { InspectorFrame } from './InspectorFrame.tsx';
import { useIdleGroups } from './idle-groups.ts';
import { LegendEditor } from './LegendEditor.tsx';
import { LogScaleOffer } from './LogScaleOffer.tsx';
import { withLimitsFromData } from './limits.ts';
import { PlotMarks } from './PlotMarks.tsx';
import { PlotProgress } from './PlotProgress.tsx';
import { SubsetEditor } from './SubsetEditor.tsx';

export function PlotInspector({ plot, source }: { plot: PlotNode; source: Source }): ReactElement {
  const id = useId();
  const idleGroups = useIdleGroups(plot);
  const definition = plotDefinition(plot.type);
  const followsField = plot.type === 'Pseudocolor' && plot.operators.some(({ type }) => type === FIELD_LINES);
  const variables = [...(followsField ? fieldLineVariables(source) : []), ...variablesFor(definition.accepts, source)];
  const change = (changes: Attributes, gesture?: string): void => {
    const status = usePlotStatuses.getState()[plot.id];
    const range = status?.state === 'shown' ? status.summary.range : null;
    const attributes = withLimitsFromData(definition.fields, plot.attributes, changes, range);
    edit({ type: 'updatePlot', plotId: plot.id, attributes }, gesture);
  };
  return (
    <InspectorFrame title={plot.type} tools={<AttributeTools target={plotTarget(plot)} />}>
      <PlotProgress plot={plot} source={source} />
      <LogScaleOffer plot={plot} />
      <div className="field-group">
        <FieldRow label="Variable" htmlFor={id}>
          <VariableControl
            id={id}
            value={plot.variable}
            variables={variables.map((value) => ({ value, label: variableLabel(value) }))}
            onChange={(variable) => edit({ type: 'updatePlot', plotId: plot.id, variable })}
          />
        </FieldRow>
      </div>
      {plot.type === 'Volume' && <TransferFunctionEditor plot={plot} />}
      <DefinitionForm
        definition={definition}
        source={source}
        attributes={plot.attributes}
        hiddenGroups={idleGroups}
        onChange={change}
      />
      <SetColors plot={plot} />
      <LegendEditor plot={plot} />
      <PlotMarks plot={plot} />
      <SubsetEditor plot={plot} source={source} />
    </InspectorFrame>
  );
}
