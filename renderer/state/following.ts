import { create } from 'zustand';
import type { FollowingState } from '../../shared/protocol/following.ts';

export const useFollowing = create<FollowingState>(() => ({ sources: {}, recordings: {} }));
