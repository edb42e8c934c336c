import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describeFailure, toFailure } from '../../shared/errors.ts';
import type { WindowMethods } from '../../shared/protocol/app.ts';
import type { ImageSize } from '../../shared/protocol/scripting.ts';
import type { Caller } from '../../shared/rpc/methods.ts';
import type { Scene } from '../../shared/scene/document.ts';
import { csvField } from '../../shared/text.ts';
import type { HostService } from '../hosts/host-service.ts';
import { writeAtomically } from '../write-atomically.ts';
import { imageName, isNumbered } from './image-names.ts';
import type { QueuedStep, StepQueue } from './step-queue.ts';

/** One image of one cycle. */
export interface Shot {
  /** A pattern for `imageName`. */
  name: string;
  size: ImageSize;
  /** Leaves the background out. */
  clear?: boolean;
  /** Called only if the image is wanted. */
  prepare(): Promise<{ scene: Scene; viewId: string }>;
  /** Its place in a Cinema database. */
  cinema?: { folder: string; phi: string; theta: string };
}

/** What is set up once, and drawn at each cycle. */
export type Setup = (step: QueuedStep) => Promise<Shot[]>;

export interface SavedImage {
  cycle: number;
  file: string;
}

interface SavingOptions {
  hosts: Pick<HostService, 'status' | 'resubmit'>;
  page: Caller<WindowMethods>;
  folder: string;
  /** Pass over the images that are there already. */
  resume?: boolean;
  signal: AbortSignal;
  onSaved(image: SavedImage): void;
  onFailed(image: SavedImage, cause: string): void;
  warn(message: string): void;
}

/** These are the fault of one step, and the next may be fine. */
const STEP_FAULTS = ['bad-file', 'missing-file', 'no-such-step', 'empty-step'];
const ENGINE_ENDED = /^(job|engine)-/;

/** Runs until the queue ends. An image that fails costs no other, but a set-up that draws nothing at all is refused. */
export async function saveEachCycle(queue: StepQueue, setup: Setup, options: SavingOptions): Promise<void> {
  const { hosts, folder, signal } = options;
  const indexes = new CinemaIndexes(folder);
  let works = false;
  for (let family = 0, step = await queue.next(signal); step; family++, step = await queue.next(signal)) {
    const { cycle, info, state } = step;
    const failures: [SavedImage, unknown][] = [];
    const engine = hosts.status.value.find(({ host }) => host === step.host)?.engine;
    // Cycles may be further apart than an engine waits, and these images were asked for.
    if (engine?.state === 'ended' && engine.failure.code === 'engine-idle') await hosts.resubmit(step.host);
    for (const shot of await setup(step)) {
      const name = imageName(shot.name, { cycle, family, time: info.times[state] ?? cycle });
      const image = { cycle, file: join(folder, name) };
      if (!(options.resume && !step.rewritten && isNumbered(shot.name) && existsSync(image.file))) {
        const png = await draw(shot, options).catch((error) => void failures.push([image, error]));
        signal.throwIfAborted();
        if (!png) continue;
        await writeAtomically(image.file, png);
        options.onSaved(image);
      }
      works = true;
      if (shot.cinema) indexes.add(shot.cinema, cycle, name);
    }
    await indexes.write();
    for (const [image, error] of failures) {
      const failure = toFailure(error);
      const { code = '' } = failure;
      if (ENGINE_ENDED.test(code) || !(works || STEP_FAULTS.includes(code))) throw error;
      options.onFailed(image, describeFailure(failure));
    }
  }
}

async function draw(shot: Shot, { page, signal, warn }: SavingOptions): Promise<Uint8Array> {
  const request = { ...(await shot.prepare()), ...shot.size, clear: shot.clear };
  const { png, reduced, warnings } = await page.call('snapshot', request, { signal });
  for (const warning of warnings) warn(warning);
  if (reduced) warn('The geometry was reduced to fit the picture.');
  return png;
}

/** The data.csv by which Cinema's viewers find their images. */
class CinemaIndexes {
  private readonly rows = new Map<string, Set<string>>();

  constructor(private readonly folder: string) {}

  add({ folder, phi, theta }: NonNullable<Shot['cinema']>, cycle: number, name: string): void {
    const file = name.slice(name.lastIndexOf('/', name.lastIndexOf('/') - 1) + 1);
    const row = [phi, theta, cycle, csvField(file)].join();
    this.rows.set(folder, (this.rows.get(folder) ?? new Set(['phi,theta,time,FILE'])).add(row));
  }

  async write(): Promise<void> {
    for (const [folder, rows] of this.rows)
      await writeAtomically(join(this.folder, folder, 'data.csv'), `${[...rows].join('\n')}\n`);
  }
}
