import { Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { OperatorNode, PlotNode, Source } from '../../shared/scene/document.ts';
import { edit } from '../state/scene.ts';
import { AttributeTools } from './AttributeTools.tsx';
import { operatorTarget } from './attribute-files.ts';
import { DefinitionForm } from './DefinitionForm.tsx';
import { InspectorFrame } from './InspectorFrame.tsx';
import { LoadPoints } from './LoadPoints.tsx';
import { PlotProgress } from './PlotProgress.tsx';

interface Props {
  source: Source;
  plot: PlotNode;
  operator: OperatorNode;
}

export function OperatorInspector({ source, plot, operator }: Props): ReactElement {
  const target = operatorTarget(plot, operator);
  return (
    <InspectorFrame title={operator.type} tools={<AttributeTools target={target} />}>
      <Text size="xs" px={12} pb={2}>
        {target.definition.summary}
      </Text>
      <PlotProgress plot={plot} source={source} />
      {'pointList' in operator.attributes && <LoadPoints target={target} />}
      <DefinitionForm
        definition={target.definition}
        source={source}
        attributes={operator.attributes}
        onChange={(changes, gesture) => edit(target.update(changes), gesture)}
      />
    </InspectorFrame>
  );
}
