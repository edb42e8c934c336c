export interface UserFile {
  name: string;
  bytes: Uint8Array;
}

const DOWNLOAD_LIFETIME_MS = 60_000;

export async function readUserFile(file: File): Promise<UserFile> {
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/** Asks for files on this computer; `accept` is as for a file input. Resolves with none when the user cancels. */
export function pickUserFiles(accept: string, multiple = false): Promise<UserFile[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple });
  return new Promise((resolve) => {
    input.addEventListener('change', () => resolve(Promise.all([...(input.files ?? [])].map(readUserFile))));
    input.addEventListener('cancel', () => resolve([]));
    input.click();
  });
}

/** Saves a file on this computer, through the desktop's save dialog or the browser's downloads. */
export function saveUserFile(name: string, content: string | Uint8Array | Blob): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFETIME_MS);
}
