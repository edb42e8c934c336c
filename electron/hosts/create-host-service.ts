import { FarglassError } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import type { HostStatus } from '../../shared/protocol/hosts.ts';
import { engineOptions, previewEngine } from '../engines/chooser.ts';
import { EngineSlot, type SlotOptions } from '../engines/engine-slot.ts';
import { doctor } from './doctor.ts';
import { Host, type HostOptions } from './host.ts';
import { nameHost } from './host-names.ts';
import type { HostService } from './host-service.ts';

export type HostServiceOptions = Omit<HostOptions, 'patienceMs'> & SlotOptions;

/** A command has nobody to cancel it, so it does not wait for a lost link for ever. */
const COMMAND_PATIENCE_MS = 10 * 60_000;

export function createHostService(options: HostServiceOptions): HostService {
  const status = new Observable<HostStatus[]>([]);
  const inUse = new Map<string, { host: Host; slot: EngineSlot }>();
  const closing = new AbortController();
  const visits = new Set<Promise<unknown>>();

  const canonicalName = (text: string): string =>
    inUse.has(text) ? text : nameHost(text, (name) => options.profiles.find(name)?.profile).name;

  function publish(): void {
    status.set(
      [...inUse.values()].map(({ host, slot }) => ({
        host: host.name,
        connection: host.connection.status.value,
        engine: slot.status.value,
      })),
    );
  }

  function use(text: string): { host: Host; slot: EngineSlot } {
    if (closing.signal.aborted) throw new FarglassError('Farglass is closing.', { code: 'cancelled' });
    const name = canonicalName(text);
    let entry = inUse.get(name);
    if (!entry) {
      const host = new Host(name, { ...options, patienceMs: options.owner ? Infinity : COMMAND_PATIENCE_MS });
      entry = { host, slot: new EngineSlot(host, options) };
      inUse.set(name, entry);
      host.connection.status.subscribe(publish);
      entry.slot.status.subscribe(publish);
      publish();
    }
    return entry;
  }

  async function disconnect(name: string): Promise<void> {
    const entry = inUse.get(name);
    await entry?.slot.stop().finally(() => entry.host.connection.close());
  }

  return {
    status,
    canonicalName,
    files: (text) => ({ call: async (method, params, how) => use(text).host.connection.call(method, params, how) }),
    engine: (text) => ({ call: async (method, params, how) => use(text).slot.call(method, params, how) }),
    async connect(text) {
      const { host, slot } = use(text);
      const { connection } = host;
      const edited = connection.status.value.state === 'connected' && !host.isUpToDate;
      if (edited && ['none', 'ended'].includes(slot.status.value.state)) await connection.close();
      connection.retryNow();
      await connection.link();
    },
    disconnect: async (text) => disconnect(canonicalName(text)),
    engineOptions: async (text, signal) => engineOptions(use(text).host, signal),
    previewEngine: async (text, choice, signal) => previewEngine(use(text).host, choice, signal),
    async startEngine(text, choice) {
      const { host, slot } = use(text);
      // A choice that cannot be saved is no reason to go without an engine.
      if (options.owner) host.rememberChoice(choice).catch(() => undefined);
      return slot.start(choice);
    },
    resubmit: async (text) => use(text).slot.resubmit(),
    stopEngine: async (text) => use(text).slot.stop(),
    resume: async (text) => use(text).slot.resume(),
    jobs: async (text) => use(text).slot.list(),
    attach: async (text, id) => use(text).slot.attach(id),
    cancelJob: async (text, id) => use(text).slot.cancel(id),
    async doctor(text, how) {
      const signal = AbortSignal.any([closing.signal, ...(how.signal ? [how.signal] : [])]);
      const visit = doctor(use(text).host, { ...how, signal });
      visits.add(visit);
      return visit.finally(() => visits.delete(visit));
    },
    async close() {
      closing.abort();
      await Promise.allSettled([...visits]);
      const leaving = [...inUse.values()].map(async ({ host, slot }) => {
        await slot.stop().catch(() => undefined);
        if (slot.leftRunning) (options.onLeftRunning ?? options.onWarning)?.(slot.leftRunning);
        await host.connection.close();
      });
      await Promise.allSettled(leaving);
    },
  };
}
