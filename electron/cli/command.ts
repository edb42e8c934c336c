import { localThreads, startThreads } from '../engines/local-threads.ts';

const [name, source, ...rest] = process.argv.slice(2);

// A local query's threads load their code while this one loads the command's.
if (name === 'query' && source && !source.includes(':') && !rest.includes('--threads')) startThreads(localThreads());
void import('./program.ts');
