import { Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Attributes } from '../../shared/definitions/fields.ts';
import type { OperatorNode, PlotNode, Source } from '../../shared/scene/document.ts';
import { variablesFor } from '../pipeline/plot-variables.ts';
import { edit } from '../state/scene.ts';
import { AttributeTools } from './AttributeTools.tsx';
import { operatorTarget } from './attribute-files.ts';
import { DefinitionForm } from './DefinitionForm.tsx';
import { InspectorFrame } from './InspectorFrame.tsx';
import { LoadPoints } from './LoadPoints.tsx';
import { PlotProgress } from './PlotProgress.tsx';
import { ThresholdEditor } from './ThresholdEditor.tsx';

interface Props {
  source: Source;
  plot: PlotNode;
  operator: OperatorNode;
}

export function OperatorInspector({ source, plot, operator }: Props): ReactElement {
  const target = operatorTarget(plot, operator);
  const { attributes } = operator;
  const change = (changes: Attributes, gesture?: string): void => edit(target.update(changes), gesture);
  return (
    <InspectorFrame title={operator.type} tools={<AttributeTools target={target} />}>
      <Text size="xs" px={12} pb={2}>
        {target.definition.summary}
      </Text>
      <PlotProgress plot={plot} source={source} />
      {'pointList' in attributes && <LoadPoints target={target} />}
      {operator.type === 'Threshold' && attributes.boundsInputType === 0 ? (
        <ThresholdEditor attributes={attributes} variables={variablesFor(['scalar'], source)} onChange={change} />
      ) : (
        <DefinitionForm definition={target.definition} source={source} attributes={attributes} onChange={change} />
      )}
    </InspectorFrame>
  );
}
