import { Button } from '@mantine/core';
import { IconFileImport } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { parsePointList } from '../../shared/definitions/point-list.ts';
import { count } from '../../shared/text.ts';
import { pickUserFiles } from '../common/user-files.ts';
import { attempt, notify } from '../state/notices.ts';
import { applyCommands } from '../state/scene.ts';
import type { AttributeTarget } from './attribute-files.ts';

/** Seeds for field lines, from a text file on this computer. */
export function LoadPoints({ target }: { target: AttributeTarget }): ReactElement {
  const load = async (): Promise<void> => {
    for (const { name, bytes } of await pickUserFiles('')) {
      const pointList = parsePointList(bytes, name);
      await applyCommands([target.update({ sourceType: 'PointList', pointList })]);
      notify(`Read ${count(pointList.length / 3, 'seed')} from ${name}.`);
    }
  };
  return (
    <Button
      variant="default"
      size="compact-xs"
      mx={12}
      mb={10}
      leftSection={<IconFileImport size={14} />}
      onClick={() => attempt(load())}
    >
      Load seeds from a file…
    </Button>
  );
}
