import { Button, Group, Menu, Text, UnstyledButton } from '@mantine/core';
import { IconChevronDown, IconChevronRight, IconEye, IconEyeOff, IconPlus, IconTrash } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { diagonalOf } from '../../shared/bounds.ts';
import { assignAttributes, completeAttributes } from '../../shared/definitions/assign.ts';
import type { Attributes } from '../../shared/definitions/fields.ts';
import type { ObjectKind } from '../../shared/definitions/views/annotation-objects.ts';
import {
  type AnnotationObject,
  definitionOfKind,
  fittedTo,
  KINDS,
  objectsIn,
  unusedName,
  withObjects,
} from '../../shared/scene/annotation-objects.ts';
import type { View } from '../../shared/scene/document.ts';
import { IconButton } from '../common/IconButton.tsx';
import { baseName } from '../common/paths.ts';
import { edit } from '../state/scene.ts';
import { cornersOf } from '../view/math.ts';
import { openViews } from '../view/open-views.ts';
import { DefinitionForm } from './DefinitionForm.tsx';

const NOUNS: Record<ObjectKind, string> = {
  texts: 'Text',
  timeSliders: 'Time slider',
  lines2D: 'Arrow',
  images: 'Image',
  texts3D: '3D text',
  lines3D: '3D arrow',
};

/** One that lies among the plots starts at their edge, where it is seen. */
function startingAttributes(kind: ObjectKind, viewId: string): Attributes {
  const definition = definitionOfKind(kind);
  const bounds = openViews.get(viewId)?.picture?.bounds;
  if (!bounds || !kind.endsWith('3D')) return completeAttributes(definition, definition.interactiveDefaults ?? {});
  const [near, far] = [4, 7].map((corner) => cornersOf(bounds)[corner]);
  const place =
    kind === 'texts3D' ? { position: far } : { point1: near, point2: far, tubeRadius: diagonalOf(bounds) / 300 };
  return completeAttributes(definition, { ...definition.interactiveDefaults, ...fittedTo(kind, bounds), ...place });
}

interface RowProps {
  object: AnnotationObject;
  open: boolean;
  onToggle(): void;
  onChange(changes: Attributes, gesture?: string): void;
  onRemove(): void;
}

function ObjectRow({ object: { kind, attributes }, open, onToggle, onChange, onRemove }: RowProps): ReactElement {
  const Chevron = open ? IconChevronDown : IconChevronRight;
  const noun = NOUNS[kind];
  const { visible, text, image } = attributes;
  return (
    <section aria-label={noun}>
      <Group gap={0} wrap="nowrap">
        <UnstyledButton className="object-title" aria-expanded={open} onClick={onToggle}>
          <Chevron size={14} />
          {noun}
          <Text span inherit c="dimmed" truncate>
            {image ? baseName(String(image)) : (text as string)}
          </Text>
        </UnstyledButton>
        <IconButton
          icon={visible ? IconEye : IconEyeOff}
          label={visible ? 'Hide' : 'Show'}
          onClick={() => onChange({ visible: !visible })}
        />
        <IconButton icon={IconTrash} label="Remove" onClick={onRemove} />
      </Group>
      {open && (
        <div className="nested-field object-fields">
          <DefinitionForm definition={definitionOfKind(kind)} attributes={attributes} onChange={onChange} />
        </div>
      )}
    </section>
  );
}

/** A view's texts, time sliders, arrows and images. */
export function AnnotationObjects({ view }: { view: View }): ReactElement {
  const [openName, setOpenName] = useState<string>();
  const objects = objectsIn(view.annotation);
  const keep = (kept: AnnotationObject[], gesture?: string): void =>
    edit({ type: 'updateView', viewId: view.id, annotation: withObjects(kept) }, gesture);
  const add = (kind: ObjectKind): void => {
    const name = unusedName(
      kind,
      objects.map((object) => object.name),
    );
    keep([...objects, { kind, name, attributes: startingAttributes(kind, view.id) }]);
    setOpenName(name);
  };
  const change = (i: number, changes: Attributes, gesture?: string): void => {
    const attributes = assignAttributes(definitionOfKind(objects[i].kind), objects[i].attributes, changes);
    keep(objects.with(i, { ...objects[i], attributes }), gesture);
  };
  return (
    <div className="field-group">
      <Group justify="space-between" wrap="nowrap">
        <span className="heading">Text and arrows</span>
        <Menu position="bottom-end">
          <Menu.Target>
            <Button variant="subtle" size="compact-xs" aria-label="Add annotation" leftSection={<IconPlus size={14} />}>
              Add
            </Button>
          </Menu.Target>
          <Menu.Dropdown>
            {KINDS.map((kind) => (
              <Menu.Item key={kind} onClick={() => add(kind)}>
                {NOUNS[kind]}
              </Menu.Item>
            ))}
          </Menu.Dropdown>
        </Menu>
      </Group>
      {objects.map((object, i) => (
        <ObjectRow
          key={object.name}
          object={object}
          open={object.name === openName}
          onToggle={() => setOpenName(object.name === openName ? undefined : object.name)}
          onChange={(changes, gesture) => change(i, changes, gesture)}
          onRemove={() => keep(objects.toSpliced(i, 1))}
        />
      ))}
    </div>
  );
}
