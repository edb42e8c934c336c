import { FarglassError, toFailure } from '../../../shared/errors.ts';

const SYSTEM_CAUSES: Record<string, [code: string, cause: string]> = {
  ENOENT: ['missing-file', 'there is no such file'],
  ENOTDIR: ['missing-file', 'there is no such file'],
  EACCES: ['unreadable-file', 'permission denied'],
  EPERM: ['unreadable-file', 'permission denied'],
  ELOOP: ['unreadable-file', 'its symbolic links form a loop'],
  ENAMETOOLONG: ['missing-file', 'the name is too long'],
  EIO: ['unreadable-file', 'the file system reported an input/output error'],
  ESTALE: ['unreadable-file', 'the file system reported a stale file handle'],
};

export function cannotRead(path: string, cause: string, code = 'bad-file', hint?: string): FarglassError {
  return new FarglassError(`Cannot read ${path}: ${cause.replace(/\.$/, '')}.`, { code, hint });
}

/** Parsers throw plain errors that hold only the cause. This names the file, unless one is named already. */
export function inFile(path: string, error: unknown): unknown {
  if (error instanceof FarglassError || (error instanceof Error && error.name === 'AbortError')) return error;
  const [code, cause] = SYSTEM_CAUSES[(error as NodeJS.ErrnoException | undefined)?.code ?? ''] ?? [];
  return cannotRead(path, cause ?? toFailure(error).message, code);
}

export function truncated(where: string): Error {
  return new Error(`it is truncated or still being written (${where})`);
}

/** Text from a file, made short and printable for a message. */
export function quote(text: string): string {
  return `"${text.slice(0, 60).replace(/[\p{C}\ufffd]/gu, '?')}${text.length > 60 ? '...' : ''}"`;
}

/** Says which part of the file a parser's error is about. */
export async function within<T>(part: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof Error && error.name === 'Error') error.message = `${error.message}, in ${part}`;
    throw error;
  }
}
