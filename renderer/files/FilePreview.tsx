import { Stack, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import type { ReactElement } from 'react';
import type { Failure } from '../../shared/errors.ts';
import { mayHoldActions } from '../../shared/protocol/following.ts';
import { FailureAlert } from '../common/FailureAlert.tsx';
import { baseName } from '../common/paths.ts';
import { useRequest } from '../common/use-request.ts';
import { Waiting } from '../common/Waiting.tsx';
import { app } from '../connection.ts';
import { ActionsSummary } from './ActionsSummary.tsx';
import { SourceSummary } from './SourceSummary.tsx';
import { isLocalSession } from './sessions.ts';

const REST_MS = 120;

/** The variables and steps of the picked file, read from its headers with no engine. */
export function FilePreview(props: { host: string; path?: string; openFailure?: Failure }): ReactElement {
  const { host, path, openFailure } = props;
  const [rested] = useDebouncedValue(path, REST_MS);
  const isSession = isLocalSession({ host, path: path ?? '' });
  const described = useRequest(path && path === rested && !isSession ? [host, path] : null, (signal) =>
    app.call('files.describe', { host, path: path ?? '', glance: true }, { signal }),
  );
  const mayBeActions = path !== undefined && described.failure !== undefined && mayHoldActions(path);
  const actions = useRequest(mayBeActions ? [host, path] : null, (signal) =>
    app.call('actions.describe', { host, path: path ?? '' }, { signal }),
  );
  const failure =
    openFailure ?? actions.failure ?? (mayBeActions && actions.value !== null ? undefined : described.failure);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
    <section className="file-preview" aria-label="Contents" tabIndex={0}>
      {path ? (
        <Stack gap="sm">
          <Text fw={600} className="wrap-anywhere">
            {baseName(path)}
          </Text>
          {failure && <FailureAlert failure={failure} />}
          {actions.value && <ActionsSummary {...actions.value} />}
          {described.value ? (
            <SourceSummary info={described.value.info} />
          ) : (
            !failure &&
            !actions.value &&
            (isSession ? (
              <Text c="dimmed">A session. Its plots take the place of those in the window.</Text>
            ) : (
              <Waiting>Reading headers</Waiting>
            ))
          )}
        </Stack>
      ) : (
        <Stack gap="sm" c="dimmed">
          <Text>Select a file to see its variables and time steps. Looking starts no job.</Text>
          <Text>For a Cactus, SpEC or SpECTRE run, select its folder and press Open as a run.</Text>
        </Stack>
      )}
    </section>
  );
}
