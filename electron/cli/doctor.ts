import type { Command } from 'commander';
import { FarglassError } from '../../shared/errors.ts';
import type { DoctorStep } from '../../shared/protocol/hosts.ts';
import {
  type ConnectionOptions,
  type EngineOptions,
  engineChoice,
  withConnectionOptions,
  withEngineOptions,
} from './options.ts';
import { runWithHosts } from './run-with-hosts.ts';
import { printResult, showProgress } from './terminal.ts';

export function addDoctorCommand(program: Command): void {
  const command = program
    .command('doctor <host>')
    .description('check each step from profile to engine, and say what to change')
    .option('--no-launch', 'stop before starting an engine');
  withEngineOptions(withConnectionOptions(command)).action(doctor);
}

function doctor(host: string, options: ConnectionOptions & EngineOptions & { launch: boolean }): Promise<void> {
  return runWithHosts(options, async ({ hosts }, signal) => {
    const onStep = (step: DoctorStep): void => {
      if (step.state === 'running') showProgress([step.name, step.text].filter(Boolean).join(': '));
      else if (!options.json) printResult(options, step, describeStep(step));
    };
    const steps = await hosts.doctor(host, { choice: engineChoice(options), launch: options.launch, signal, onStep });
    const failed = steps.find(({ state }) => state === 'failed');
    printResult(options, { ok: !failed, steps }, '');
    if (failed)
      throw new FarglassError(`The step "${failed.name}" failed. ${failed.text}`, {
        hint: options.json ? failed.hint : undefined,
      });
  });
}

function describeStep({ name, state, text, details, hint }: DoctorStep): string {
  const lines = [`${name}: ${text}`, details, hint].filter(Boolean).join('\n');
  return state.padEnd(9) + lines.replaceAll('\n', `\n${' '.repeat(9)}`);
}
