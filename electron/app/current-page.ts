import { hasCode } from '../../shared/errors.ts';
import type { Observable } from '../../shared/observable.ts';
import type { WindowMethods } from '../../shared/protocol/app.ts';
import type { Caller } from '../../shared/rpc/methods.ts';
import { until } from '../hosts/waiting.ts';

/** Whichever page is open. A call that a reload cuts short is made again of the next. */
export function currentPage(pages: Observable<Caller<WindowMethods> | undefined>): Caller<WindowMethods> {
  return {
    async call(method, params, options) {
      for (let lost: unknown; ; ) {
        const page = await until(pages, (now) => (now === lost ? undefined : now), options?.signal);
        try {
          return await page.call(method, params, options);
        } catch (error) {
          if (!hasCode(error, 'link-lost')) throw error;
          lost = page;
        }
      }
    },
  };
}
