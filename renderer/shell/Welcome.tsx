import { SimpleGrid, Stack, Text, Title, UnstyledButton } from '@mantine/core';
import { type Icon, IconDeviceLaptop, IconGalaxy, IconServer2 } from '@tabler/icons-react';
import type { ComponentProps, ReactElement } from 'react';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { addressLabel } from '../common/format.ts';
import { baseName, folderOf } from '../common/paths.ts';
import { openSample, openWithNotice } from '../files/source-actions.ts';
import { HostIcon, HostMenu } from '../hosts/HostMenu.tsx';
import { useAppState } from '../state/app-state.ts';
import { openDialog } from '../state/dialogs.ts';
import { Logo } from './Logo.tsx';

const MOST_RECENT = 5;

function Start({
  icon: Glyph,
  heading,
  children,
  ...rest
}: { icon: Icon; heading: string } & ComponentProps<'button'>): ReactElement {
  return (
    <button type="button" {...rest} className="start-card mantine-focus-auto">
      <Glyph size={26} stroke={1.4} />
      <b>{heading}</b>
      <span>{children}</span>
    </button>
  );
}

const browse = (host: string): void => openDialog({ kind: 'files', start: { host, path: '~' } });

/** Stands in for the views until something is open. */
export function Welcome(): ReactElement {
  const recent = useAppState(({ preferences }) => preferences.recentSources).slice(0, MOST_RECENT);
  return (
    <div className="welcome">
      <Stack gap="xl" w={720} maw="100%" m="auto">
        <Stack gap={6} align="center">
          <Logo size={52} />
          <Title order={1} fz={26} fw={600}>
            Farglass
          </Title>
          <Text size="md" c="dimmed">
            See simulation output where it lives.
          </Text>
        </Stack>
        <SimpleGrid cols={3} spacing="sm">
          <HostMenu
            onPick={browse}
            target={(toggle) => (
              <Start icon={IconServer2} heading="Open on a cluster" onClick={toggle}>
                All it takes is user@host. There is nothing to install there.
              </Start>
            )}
          />
          <Start icon={IconDeviceLaptop} heading="Open on this computer" onClick={() => browse(LOCAL_HOST)}>
            VTK, Silo, XDMF, Carpet, Blueprint and more. Or drop a file here.
          </Start>
          <Start icon={IconGalaxy} heading="Try the sample" onClick={openSample}>
            An accretion disc with spiral arms, in motion.
          </Start>
        </SimpleGrid>
        {recent.length > 0 && (
          <section aria-label="Recent files">
            <h2 className="heading">Recent</h2>
            {recent.map((address) => (
              <UnstyledButton
                key={addressLabel(address)}
                className="recent-source"
                onClick={() => openWithNotice(address)}
              >
                <HostIcon host={address.host} />
                <Text span fw={500} flex="none">
                  {baseName(address.path)}
                </Text>
                <Text span c="dimmed" truncate>
                  {addressLabel({ ...address, path: folderOf(address.path) })}
                </Text>
              </UnstyledButton>
            ))}
          </section>
        )}
      </Stack>
    </div>
  );
}
