import { create } from 'zustand';
import type { HostStatus } from '../../shared/protocol/hosts.ts';

export const useHosts = create<{ hosts: HostStatus[] }>(() => ({ hosts: [] }));

export const useHostStatus = (host: string): HostStatus | undefined =>
  useHosts(({ hosts }) => hosts.find((status) => status.host === host));
