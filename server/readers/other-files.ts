/** Files that people take for data, and what to do with each. */
const USES: [name: RegExp, use: string][] = [
  [/\.py$/i, 'Run a script with "farglass -cli -s FILE", or in Analyse > Python Commands.'],
  [/\.(?:farglass|session)$/i, 'Open a session with File > Open Session, or with "farglass -sessionfile FILE".'],
  [/(?:^|[\\/])host_[^\\/]*\.xml$/i, 'Drop a host profile on the window, or use "farglass hosts import FILE".'],
  [
    /\.(?:xml|ct)$/i,
    'If it holds VisIt\'s settings, drop it on the window, or see it with "farglass attributes FILE".',
  ],
  [/\.r?par$/i, 'To see a Cactus run, open the folder that holds its output.'],
  [/\.(?:t?gz|bz2|xz|zst|zip|tar)$/i, 'Unpack it first.'],
];

export const useOf = (path: string): string | undefined => USES.find(([name]) => name.test(path))?.[1];
