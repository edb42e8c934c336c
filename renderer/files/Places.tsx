import { UnstyledButton } from '@mantine/core';
import { IconFolder, IconHome } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { baseName } from '../common/paths.ts';
import { useAppState } from '../state/app-state.ts';

export function Places({ host, onGo }: { host: string; onGo(path: string): void }): ReactElement {
  const recent = useAppState(({ preferences }) => preferences.recentFolders).filter((folder) => folder.host === host);
  return (
    <nav className="places" aria-label="Places">
      <UnstyledButton className="place" onClick={() => onGo('~')}>
        <IconHome size={15} stroke={1.6} />
        Home
      </UnstyledButton>
      {recent.length > 0 && <h3 className="heading">Recent</h3>}
      {recent.map(({ path }) => (
        <UnstyledButton className="place" key={path} title={path} onClick={() => onGo(path)}>
          <IconFolder size={15} stroke={1.6} />
          {baseName(path)}
        </UnstyledButton>
      ))}
    </nav>
  );
}
