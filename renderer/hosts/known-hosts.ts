import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { useAppState } from '../state/app-state.ts';
import { useHosts } from '../state/hosts.ts';
import { useProfiles } from '../state/profiles.ts';

interface KnownHost {
  name: string;
  /** Where the name comes from, or what it stands for. */
  note: string;
  connected: boolean;
}

/** Every host worth offering: this computer, those in use or used lately, the user's profiles, then the rest. */
export function useKnownHosts(): KnownHost[] {
  const hosts = useHosts((state) => state.hosts);
  const profiles = useProfiles((state) => state.entries);
  const { preferences, sshHosts = [] } = useAppState();
  const connected = hosts.filter(({ connection }) => connection.state === 'connected').map(({ host }) => host);
  const own = profiles.filter(({ files }) => files.some(({ origin }) => origin !== 'shipped'));
  const names = new Set([
    LOCAL_HOST,
    ...preferences.recentSources.map(({ host }) => host),
    ...connected,
    ...own.map(({ name }) => name),
    ...sshHosts,
    ...profiles.map(({ name }) => name),
  ]);
  return [...names].map((name) => ({
    name,
    note: profiles.find((entry) => entry.name === name)?.profile.host ?? (sshHosts.includes(name) ? 'ssh config' : ''),
    connected: connected.includes(name),
  }));
}
