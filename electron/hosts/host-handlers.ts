import type { HostMethods } from '../../shared/protocol/hosts.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import type { HostService } from './host-service.ts';

/** A launch or a login is not tied to its call, so reloading the window does not cancel it. */
export function hostHandlers(service: HostService): Handlers<HostMethods> {
  return {
    'hosts.watch': (_, context) => service.status.stream(context),
    'hosts.connect': ({ host }) => service.connect(host),
    'hosts.disconnect': ({ host }) => service.disconnect(host),
    'hosts.doctor': ({ host, choice, launch }, { signal, emit }) =>
      service.doctor(host, { choice, launch, signal, onStep: (step) => void emit(step) }),
    'engine.options': ({ host }, { signal }) => service.engineOptions(host, signal),
    'engine.preview': ({ host, choice }, { signal }) => service.previewEngine(host, choice, signal),
    'engine.start': ({ host, choice }) => service.startEngine(host, choice),
    'engine.resubmit': ({ host }) => service.resubmit(host),
    'engine.stop': ({ host }) => service.stopEngine(host),
    'jobs.list': ({ host }) => service.jobs(host),
    'jobs.attach': ({ host, id }) => service.attach(host, id),
    'jobs.cancel': async ({ host, id }) => void (await service.cancelJob(host, id)),
  };
}
