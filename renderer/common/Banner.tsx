import { CloseButton, Group, Paper, Stack } from '@mantine/core';
import { type ReactElement, type ReactNode, useState } from 'react';

interface BannerProps {
  label: string;
  icon: ReactNode;
  buttons?: ReactNode;
  dismissible?: boolean;
  alert?: boolean;
  children: ReactNode;
}

/** A card over the top of the views, for something that lasts and must not block the window. */
export function Banner({ label, icon, buttons, dismissible, alert, children }: BannerProps): ReactElement | null {
  const [dismissed, setDismissed] = useState(false);
  if (dismissed) return null;
  return (
    <Paper withBorder shadow="md" p="sm" role={alert ? 'alert' : 'status'} aria-label={label}>
      <Group wrap="nowrap" align="flex-start" gap="sm">
        <Group flex="none" h={20}>
          {icon}
        </Group>
        <Stack gap={2} flex={1} className="wrap-anywhere">
          {children}
        </Stack>
        {buttons}
        {dismissible && <CloseButton size="sm" aria-label="Dismiss" onClick={() => setDismissed(true)} />}
      </Group>
    </Paper>
  );
}
