import type { Command } from 'commander';

const QUOTING = `Put quotes around a name with spaces, such as "Variable Sum", and around a pattern, such as 'out_*.vtu'.`;

/** Commander's complaints take the form of our own, and end with how the command is written. */
export function explainUsageErrors(command: Command, name = command.name()): void {
  command.configureOutput({
    outputError(text, write) {
      const quoting = text.includes('too many arguments') ? [QUOTING] : [];
      const usage = `Usage: ${name} ${command.usage()}. "${name} --help" says more.`;
      write([text.replace(/^error:/, 'farglass:').trimEnd(), ...quoting, `${usage}\n`].join('\n'));
    },
  });
  for (const child of command.commands) explainUsageErrors(child, `${name} ${child.name()}`);
}
