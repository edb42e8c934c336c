import type { StepInfo } from '../../../shared/protocol/catalog.ts';
import type { Block } from '../../mesh/types.ts';
import type { ByteSource } from '../io/input-file.ts';
import type { Database } from '../types.ts';
import { oneStep } from './database.ts';
import { ScanCache } from './scanned-file.ts';

/** A file of rows or records, whose meshes are one domain each and are read from start to end. */
export interface Streamed {
  info: Pick<StepInfo, 'meshes' | 'variables' | 'time' | 'cycle'>;
  notes?: string[];
  read(file: ByteSource, mesh: string, variables: string[]): Promise<Omit<Block, 'domain'>>;
}

export function streamedOpener(
  format: string,
  scan: (file: ByteSource) => Promise<Streamed>,
  prepare?: (file: ByteSource) => Promise<ByteSource>,
): (path: string) => Promise<Database> {
  const cache = new ScanCache(scan, prepare);
  return async (path) =>
    oneStep(format, () =>
      cache.with(path, ({ header, headerBytes }) => ({
        info: { materials: [], expressions: [], ...header.info },
        notes: header.notes,
        headerBytes,
        domain: async (mesh) => ({
          read: ({ variables, signal }) =>
            cache.with(
              path,
              async (now, file) => {
                if (!now.header.info.meshes.some(({ name }) => name === mesh)) {
                  throw new Error(`it has changed and no longer has "${mesh}"`);
                }
                return { domain: 0, ...(await now.header.read(file, mesh, variables)) };
              },
              signal,
            ),
        }),
      })),
    );
}
