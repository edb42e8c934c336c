/** What only the host can say. Paths are absolute. */
export interface LaunchPlace {
  /** From `jobName`. */
  jobName: string;
  /** Where the caller will write `jobScript`. */
  scriptPath: string;
  /** Starts one rank. */
  engineCommand: string[];
  /** The job's working folder, which receives its output. */
  logDirectory: string;
  /** The login node's PATH, for a job that does not inherit it. */
  searchPath?: string;
}

const JOB_NAME_PREFIX = 'farglass-';

export function jobName(unique: string = crypto.randomUUID().replaceAll('-', '').slice(0, 12)): string {
  return JOB_NAME_PREFIX + unique;
}

export function jobOutputName(jobId: string): string {
  return `farglass-remote-${jobId}.out`;
}
