export async function runMetadataServer(): Promise<void> {}
