const [role, folder] = process.argv.slice(2);

// Imported on demand, so that the metadata server never loads the engine's code.
if (role === 'metadata') {
  const { runMetadataServer } = await import('./metadata/main.ts');
  await runMetadataServer();
} else if (role === 'engine' && folder) {
  const { runRank } = await import('./engine/start.ts');
  process.exit(await runRank(folder));
} else {
  process.stderr.write('Usage: server.mjs metadata | engine FOLDER\n');
  process.exitCode = 2;
}
