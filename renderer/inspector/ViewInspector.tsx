import { SegmentedControl, Switch, useComputedColorScheme } from '@mantine/core';
import { type ReactElement, useId, useState } from 'react';
import type { View } from '../../shared/scene/document.ts';
import { FieldRow } from '../form/FieldRow.tsx';
import { edit, useScene } from '../state/scene.ts';
import { CAMERA_OF } from '../view/camera/framing.ts';
import { paletteOf } from '../view/picture.ts';
import { useViewDimension } from '../view/plot-status.ts';
import { AnnotationObjects } from './AnnotationObjects.tsx';
import { AttributeTools } from './AttributeTools.tsx';
import { annotationTarget, cameraTarget, renderingTarget } from './attribute-files.ts';
import { DefinitionForm } from './DefinitionForm.tsx';
import { InspectorFrame } from './InspectorFrame.tsx';

function Link({ view, link, label }: { view: View; link: 'linkCamera' | 'linkTime'; label: string }): ReactElement {
  const id = useId();
  return (
    <FieldRow label={label} htmlFor={id} help="Views that have this on follow one another.">
      <Switch
        id={id}
        checked={view[link]}
        onChange={() => edit({ type: 'updateView', viewId: view.id, [link]: !view[link] })}
      />
    </FieldRow>
  );
}

export function ViewInspector({ view }: { view: View }): ReactElement {
  const views = useScene(({ scene }) => scene.views);
  const [part, setPart] = useState('Annotations');
  const dimension = useViewDimension(view.id);
  const camera = CAMERA_OF[dimension];
  const { background, foreground } = paletteOf(view.annotation, useComputedColorScheme());
  const annotation = {
    ...view.annotation,
    backgroundColor: view.annotation.backgroundColor ?? background,
    foregroundColor: foreground,
  };
  const target =
    part === 'Camera'
      ? cameraTarget(view, camera)
      : part === 'Lighting'
        ? renderingTarget(view)
        : annotationTarget({ ...view, annotation });
  return (
    <InspectorFrame
      title={views.length > 1 ? `View ${views.indexOf(view) + 1}` : 'View'}
      tools={<AttributeTools target={target} />}
    >
      {views.length > 1 && (
        <div className="field-group">
          <Link view={view} link="linkCamera" label="Link camera" />
          <Link view={view} link="linkTime" label="Link time" />
        </div>
      )}
      <SegmentedControl
        fullWidth
        mx={12}
        mb={10}
        data={['Annotations', 'Lighting', 'Camera']}
        value={part}
        onChange={setPart}
      />
      {part === 'Annotations' && <AnnotationObjects view={view} />}
      <DefinitionForm
        key={part}
        definition={target.definition}
        attributes={target.attributes}
        hiddenGroups={[dimension === 3 ? '2D axes' : '3D axes']}
        onChange={(changes, gesture) => edit(target.update(changes), gesture)}
      />
    </InspectorFrame>
  );
}
