import { currentNames, record } from './public-names.ts';

record(await currentNames());
