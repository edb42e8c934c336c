import { create } from 'zustand';
import type { AppState } from '../../shared/protocol/app.ts';
import type { Question } from '../../shared/protocol/questions.ts';

export const useAppState = create<AppState>(() => ({
  version: '',
  preferences: { theme: 'auto', recentSources: [], recentFolders: [] },
  toOpen: [],
}));

export const useQuestions = create<{ questions: { id: number; question: Question }[] }>(() => ({ questions: [] }));
