#!/usr/bin/env node
import { pathToFileURL } from 'node:url';
import { runBundle } from '../../shared/cached-bundle.ts';
import { SITE_RUN_SERVER } from '../../shared/protocol/metadata.ts';
import { localThreads, startThreads } from '../engines/local-threads.ts';

const [first, script, ...rest] = process.argv.slice(2);

if (first === SITE_RUN_SERVER && script) {
  // A site's install lends only its Node to the server that a client has uploaded.
  process.argv = [process.execPath, script, ...rest];
  await import(pathToFileURL(script).href);
} else {
  // A local query's threads load their code while this one loads the command's.
  if (first === 'query' && script && !script.includes(':') && !rest.includes('--threads')) startThreads(localThreads());
  runBundle(require, new URL('client/command.cjs', import.meta.url));
}
