import { cancelled } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import type { Answer, Ask, Question } from '../../shared/protocol/questions.ts';

/** Questions wait here for a window, so that reloading the page loses none. */
export class QuestionBoard {
  readonly open = new Observable<{ id: number; question: Question }[]>([]);
  private readonly resolvers = new Map<number, (answer: Answer) => void>();
  private nextId = 1;

  readonly ask: Ask = (question, signal) => {
    if (signal?.aborted) return Promise.reject(cancelled());
    const id = this.nextId++;
    let withdraw = (): void => undefined;
    return new Promise<Answer>((resolve, reject) => {
      withdraw = () => reject(cancelled());
      signal?.addEventListener('abort', withdraw);
      this.resolvers.set(id, resolve);
      this.open.set([...this.open.value, { id, question }]);
    }).finally(() => {
      signal?.removeEventListener('abort', withdraw);
      this.resolvers.delete(id);
      this.open.set(this.open.value.filter((entry) => entry.id !== id));
    });
  };

  answer(id: number, answer: Answer): void {
    this.resolvers.get(id)?.(answer);
  }
}
