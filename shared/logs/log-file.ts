import type { LogOptions } from '../protocol/logs.ts';

/** The part of `node:fs` that a log needs. The client and the server each pass it in. */
interface LogDisk {
  openSync(path: string, flags: string, mode: number): number;
  writeSync(file: number, text: string): number;
  renameSync(from: string, to: string): void;
}

export interface LogWriter {
  component: 'viewer' | 'gui' | 'mdserver' | 'engine_ser' | 'engine_par';
  rank?: number;
  pid: number;
}

export const LOG_NAME = /^[A-E]\.[a-z_]+(\.\d+){1,3}\.vlog$/;

const LETTERS = 'ABCDE';
const MAX_CHARACTERS = 100 * 2 ** 20;
const BUFFER_CHARACTERS = 2 ** 16;

/** One component's debug log. Opening it moves the logs of earlier runs from A to B and so on, and drops E. */
export class LogFile {
  readonly level: number;
  private readonly file: number;
  private readonly buffered: boolean;
  private waiting = '';
  private room = MAX_CHARACTERS;

  constructor(
    private readonly disk: LogDisk,
    { folder, level, buffered, pid: named }: Required<LogOptions>,
    { component, rank, pid }: LogWriter,
  ) {
    const parts = [component, rank?.toString().padStart(3, '0'), named && pid, level].filter(Boolean);
    const path = (age: number): string => `${folder}/${LETTERS[age]}.${parts.join('.')}.vlog`;
    for (let age = LETTERS.length - 1; age > 0; age--) {
      try {
        disk.renameSync(path(age - 1), path(age));
      } catch {
        // There have not been so many runs.
      }
    }
    this.file = disk.openSync(path(0), 'a', 0o600);
    this.level = level;
    this.buffered = buffered;
    this.write(1, `${component} started as process ${pid}`);
  }

  write(level: number, text: string): void {
    if (level > this.level || this.room <= 0) return;
    // Names from files and hosts must not forge a line or steer the terminal that shows the log.
    const safe = text.replace(/[^\P{Cc}\n]/gu, '?').replaceAll('\n', '\n    ');
    const line = `${new Date().toISOString()} ${level} ${safe}\n`;
    this.room -= line.length;
    this.waiting += this.room > 0 ? line : `The log ends here, at its limit of ${MAX_CHARACTERS / 2 ** 20} MB.\n`;
    if (!this.buffered || level === 1 || this.waiting.length > BUFFER_CHARACTERS) this.flush();
  }

  flush(): void {
    try {
      if (this.waiting) this.disk.writeSync(this.file, this.waiting);
    } catch {
      // A full disk must not end the work that is being logged.
    }
    this.waiting = '';
  }
}
