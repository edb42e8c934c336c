import type { View } from '../../../shared/scene/document.ts';
import { reportFailure } from '../../state/notices.ts';
import { applyCommands } from '../../state/scene.ts';
import type { Cameras } from './framing.ts';

/** Shows a camera change at once, and stores it in the scene afterwards, one call at a time. */
export class LiveCamera {
  private ahead: Partial<Cameras> = {};
  private unsent = false;
  private sending = false;

  constructor(
    private readonly viewId: string,
    private readonly onStored: () => void,
  ) {}

  get stored(): boolean {
    return !this.unsent && !this.sending;
  }

  over({ view3D, view2D, viewCurve }: View): Cameras {
    return { view3D, view2D, viewCurve, ...this.ahead };
  }

  change(change: Partial<Cameras>): void {
    this.ahead = { ...this.ahead, ...change };
    this.unsent = true;
  }

  async store(): Promise<void> {
    if (this.sending || !this.unsent) return;
    this.sending = true;
    while (this.unsent) {
      this.unsent = false;
      await applyCommands([{ type: 'setCamera', viewId: this.viewId, ...this.ahead }]).catch(reportFailure);
      await new Promise((resolve) => setTimeout(resolve));
    }
    this.sending = false;
    this.ahead = {};
    this.onStored();
  }
}
