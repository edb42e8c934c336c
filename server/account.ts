import { homedir, userInfo } from 'node:os';

export function userName(): string {
  try {
    return userInfo().username;
  } catch {
    // Containers and some directory services give an account no passwd entry.
    return process.env.USER ?? String(process.getuid?.());
  }
}

export const expandHome = (path: string): string => path.replace(/^~(?=$|[\\/])/, () => homedir());
