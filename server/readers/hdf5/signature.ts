const SIGNATURE = Buffer.from('\x89HDF\r\n\x1a\n', 'latin1');

/** The signature starts the file, or follows a user block. */
export function hasHdf5Signature(head: Uint8Array): boolean {
  return [0, 512, 1024, 2048, 4096].some((at) => SIGNATURE.equals(head.subarray(at, at + SIGNATURE.length)));
}
