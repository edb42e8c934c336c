import { IconPin } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { IconButton } from '../common/IconButton.tsx';
import type { AttributeTarget } from '../inspector/attribute-files.ts';
import { attempt } from '../state/notices.ts';
import { makeDefault } from './actions.ts';

/** A camera has no default, since a new view is fitted to its plots. Nor has lighting. */
export function MakeDefaultButton({ target }: { target: AttributeTarget }): ReactElement | null {
  const { name } = target.definition;
  if (/^(View(2D|3D|Curve)|Rendering)$/.test(name)) return null;
  return (
    <IconButton icon={IconPin} label="Make default" onClick={() => attempt(makeDefault(name, target.attributes))} />
  );
}
