import { create } from 'zustand';
import type { ProfilesState } from '../../shared/protocol/profiles.ts';

export const useProfiles = create<ProfilesState>(() => ({ entries: [], problems: [] }));
