import { setTimeout as sleep } from 'node:timers/promises';
import { type Failure, hasCode, toFailure } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import type { SourceAddress } from '../../shared/protocol/app.ts';
import type { SourceNews } from '../../shared/protocol/catalog.ts';
import type { FollowRequest } from '../../shared/protocol/files.ts';
import { seriesOfName } from '../../shared/series.ts';
import type { HostService } from '../hosts/host-service.ts';

const AFTER_LOSS_MS = 1000;

export type Hosts = Pick<HostService, 'files' | 'status'>;

/** The latest of everything that the host has said. */
export interface FeedState extends SourceNews {
  /** False until it has said anything. */
  heard: boolean;
  /** Why no more steps will come. */
  ending?: 'finished' | Failure;
}

/** A source's complete steps as they come, through any number of lost connections. */
export class SourceFeed {
  readonly host: string;
  readonly state: Observable<FeedState>;
  /** Oldest first. One ends only when a newer one has been heard, so that a simulation is never left unattached. */
  private readonly calls: AbortController[] = [];
  private readonly unsubscribe: () => void;

  constructor(
    private readonly hosts: Hosts,
    { host, path }: SourceAddress,
    private every: boolean,
  ) {
    this.host = host;
    this.state = new Observable<FeedState>({ path, heard: false });
    // A call that is repeated would connect again, against the user's wish.
    this.unsubscribe = hosts.status.subscribe((statuses) => {
      const connection = statuses.find((status) => status.host === host)?.connection;
      if (connection?.state === 'disconnected' && this.state.value.heard)
        this.end(connection.failure ?? { message: `${host} was disconnected.`, code: 'disconnected' });
    });
    void this.listen();
  }

  setEvery(every: boolean): void {
    if (every === this.every || this.state.value.ending) return;
    this.every = every;
    void this.listen();
  }

  /** Takes one fresh look, where the next regular one may be seconds away. */
  async refresh(signal: AbortSignal): Promise<void> {
    const request = { path: this.state.value.path, once: true, every: this.every };
    await this.hosts.files(this.host).call('follow', request, { signal, onItem: (news) => this.receive(news) });
  }

  /** Lets a simulation go on. A failure to say so ends the feed too, and is reported there. */
  async done(key: string | undefined): Promise<void> {
    const { path, info, ending } = this.state.value;
    if (key === undefined || !info?.live || ending) return;
    const { signal } = this.calls[this.calls.length - 1];
    await this.hosts
      .files(this.host)
      .call('stepDone', { path, key }, { signal })
      .catch(() => undefined);
  }

  stop(): void {
    this.end('finished');
  }

  private end(ending: 'finished' | Failure): void {
    if (this.state.value.ending) return;
    this.unsubscribe();
    for (const call of this.calls) call.abort();
    this.state.set({ ...this.state.value, ending });
  }

  private receive(news: SourceNews): void {
    if (this.state.value.ending) return;
    this.state.set({
      ...this.state.value,
      waiting: undefined,
      rewritten: false,
      restarted: false,
      ...news,
      heard: true,
    });
  }

  private async listen(): Promise<void> {
    const call = new AbortController();
    const { signal } = call;
    const request: FollowRequest = { path: this.state.value.path, every: this.every };
    this.calls.push(call);
    const onItem = (news: SourceNews): void => {
      if (signal.aborted) return;
      for (const older of this.calls.splice(0, this.calls.indexOf(call))) older.abort();
      this.receive(news);
      // The same request is sent again after a lost connection.
      if (news.info?.live) request.lastKey = news.info.stepKeys?.at(-1);
      // By its bare name, a simulation that ends while the link is down would be waited for again.
      if (news.info?.live && news.path !== request.path && this.calls.length === 1) void this.listen();
    };
    while (!signal.aborted) {
      try {
        await this.hosts.files(this.host).call('follow', request, { signal, onItem });
        if (!signal.aborted) this.end('finished');
      } catch (error) {
        if (hasCode(error, 'link-lost')) await sleep(AFTER_LOSS_MS);
        else if (!signal.aborted) this.end(toFailure(error));
      }
    }
  }
}

/** A run's first file is listed alone, and it is the series that grows. Otherwise gives the path as it is. */
export async function pathToFollow(hosts: Hosts, { host, path }: SourceAddress, signal?: AbortSignal): Promise<string> {
  const [, folder, name] = /^(.*?)([^\\/]*)$/s.exec(path) as string[];
  const series = seriesOfName(name);
  if (!series) return path;
  const stepsOf = (other: string): Promise<number | undefined> =>
    hosts
      .files(host)
      .call('describe', { path: other, glance: true }, { signal })
      .then(
        ({ info }) => (info.live ? 0 : info.timeSteps),
        () => undefined,
      );
  if ((await stepsOf(path)) !== 1) return path;
  // `run2.vtk` beside `run1.vtk` is more likely another run than another step.
  return /\d{3}/.test(name) || (await stepsOf(folder + series)) === 1 ? folder + series : path;
}
