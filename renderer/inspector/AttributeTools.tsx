import { Group } from '@mantine/core';
import { IconDeviceFloppy, IconFileImport, IconRestore } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { defaultsOf } from '../../shared/definitions/fields.ts';
import { readXml } from '../../shared/xml/read.ts';
import { IconButton } from '../common/IconButton.tsx';
import { pickUserFiles } from '../common/user-files.ts';
import { MakeDefaultButton } from '../settings/MakeDefaultButton.tsx';
import { attempt } from '../state/notices.ts';
import { edit } from '../state/scene.ts';
import { type AttributeTarget, loadAttributes, saveAttributes } from './attribute-files.ts';

async function pickAndLoad(): Promise<void> {
  for (const { name, bytes } of await pickUserFiles('.xml,.ct')) await loadAttributes(readXml(bytes, name), name);
}

export function AttributeTools({ target }: { target: AttributeTarget }): ReactElement {
  const { fields, interactiveDefaults } = target.definition;
  const reset = (): void => edit(target.reset ?? target.update({ ...defaultsOf(fields), ...interactiveDefaults }));
  return (
    <Group gap={0} wrap="nowrap">
      <IconButton icon={IconFileImport} label="Load attributes" onClick={() => attempt(pickAndLoad())} />
      <IconButton icon={IconDeviceFloppy} label="Save attributes" onClick={() => saveAttributes(target)} />
      <MakeDefaultButton target={target} />
      <IconButton icon={IconRestore} label="Reset to defaults" onClick={reset} />
    </Group>
  );
}
