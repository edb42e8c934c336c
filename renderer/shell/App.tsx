import { MantineProvider } from '@mantine/core';
import { useColorScheme } from '@mantine/hooks';
import type { ReactElement } from 'react';
import { useAppState } from '../state/app-state.ts';
import { cssVariables, theme } from '../theme.ts';
import { Notices } from './Notices.tsx';

export function App(): ReactElement {
  const preferred = useAppState((state) => state.preferences.theme);
  const system = useColorScheme('light', { getInitialValueInEffect: false });
  return (
    <MantineProvider
      theme={theme}
      cssVariablesResolver={cssVariables}
      forceColorScheme={preferred === 'auto' ? system : preferred}
    >
      <Notices />
    </MantineProvider>
  );
}
