// Vitest ends its workers without an exit event, so the main process owns their scratch folder.
export { makeScratchRoot as setup } from './cli.ts';
