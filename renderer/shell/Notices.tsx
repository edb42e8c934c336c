import { Box, Button, Notification, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import { useAnyDialogOpen } from '../common/Dialog.tsx';
import { FailureText } from '../common/FailureAlert.tsx';
import { dismissNotice, useNotices } from '../state/notices.ts';

const COLORS = { info: 'glass', busy: 'glass', warning: 'yellow', error: 'red' };

export function Notices(): ReactElement {
  const notices = useNotices((state) => state.notices);
  // A dialog's buttons, and the time slider, must stay in reach.
  const place = useAnyDialogOpen() ? { top: 8, left: 'calc(50% - 200px)' } : { bottom: 80, left: 12 };
  return (
    <Box className="notices" {...place}>
      <Stack gap="xs">
        {notices.map(({ id, tone, action, ...failure }) => (
          <Notification
            key={id}
            role={tone === 'error' ? 'alert' : 'status'}
            loading={tone === 'busy'}
            color={COLORS[tone]}
            withBorder
            closeButtonProps={{ 'aria-label': 'Dismiss' }}
            onClose={() => dismissNotice(id)}
            styles={{ description: { color: 'inherit' } }}
          >
            <FailureText failure={failure}>
              {action && (
                <Button
                  variant="default"
                  onClick={() => {
                    dismissNotice(id);
                    action.run();
                  }}
                >
                  {action.label}
                </Button>
              )}
            </FailureText>
          </Notification>
        ))}
      </Stack>
    </Box>
  );
}
