import { once } from 'node:events';
import { expect, type Page } from '@playwright/test';
import { PNG } from 'pngjs';
import WebSocket from 'ws';
import type { Attributes } from '../../../shared/definitions/fields.ts';
import { plotDefinition } from '../../../shared/definitions/registry.ts';
import type { AppMethods } from '../../../shared/protocol/app.ts';
import { socketChannel } from '../../../shared/rpc/channel.ts';
import { Peer } from '../../../shared/rpc/peer.ts';
import type { Command } from '../../../shared/scene/commands.ts';
import { emptyScene, type Scene } from '../../../shared/scene/document.ts';

/** Sets up scenes by commands, as a script does, and reads what the window draws. */
export class SceneDriver {
  scene: Scene = emptyScene();

  private constructor(
    readonly page: Page,
    readonly peer: Peer<AppMethods>,
  ) {}

  static async attach({ page, url }: { page: Page; url: string }): Promise<SceneDriver> {
    const address = new URL('socket', url);
    const socket = new WebSocket(address, { origin: address.origin });
    await once(socket, 'open');
    const driver = new SceneDriver(page, new Peer<AppMethods>(socketChannel(socket as any)));
    driver.peer.call('scene.watch', null, { onItem: ({ scene }) => (driver.scene = scene) }).catch(() => {});
    return driver;
  }

  async apply(...commands: Command[]): Promise<string> {
    return (await this.peer.call('scene.apply', { commands })).ids[0]!;
  }

  async open(path: string): Promise<string> {
    return (await this.peer.call('source.open', { host: 'localhost', path })).sourceId;
  }

  /** `spec` is TYPE:VARIABLE. The plot starts as one added in the window does. */
  plot(
    sourceId: string,
    spec: string,
    changes: Attributes = {},
    operators: Record<string, Attributes> = {},
    viewId = 'view1',
  ) {
    const [plotType, variable] = spec.split(':');
    const attributes = { ...plotDefinition(plotType).interactiveDefaults, ...changes };
    return this.apply(
      { type: 'addPlot', sourceId, viewId, plotType, variable, attributes },
      ...Object.entries(operators).map(
        ([operatorType, attributes]): Command => ({ type: 'addOperator', plotId: '$0', operatorType, attributes }),
      ),
    );
  }

  set(plotId: string, attributes: Attributes) {
    return this.apply({ type: 'updatePlot', plotId, attributes });
  }

  /** Removes the plots and the cameras. */
  clear() {
    return this.apply(...this.scene.plots.map(({ id }): Command => ({ type: 'removePlot', plotId: id })), {
      type: 'setCamera',
      viewId: 'view1',
      view3D: null,
      view2D: null,
      viewCurve: null,
    });
  }

  /** The canvas of a view, once nothing is left to draw. */
  async picture(index = 0): Promise<PNG> {
    const view = this.page.getByTestId('view').nth(index);
    await expect(view).toHaveAttribute('data-settled', 'true');
    const address = await view.getByTestId('picture').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
    return PNG.sync.read(Buffer.from(address.split(',')[1], 'base64'));
  }

  /** Waits for the picture to pass a check, since the window hears of a command after its sender does. */
  async see(check: (picture: PNG) => void, index = 0): Promise<void> {
    await expect(async () => check(await this.picture(index))).toPass({ timeout: 45_000, intervals: [100, 250] });
  }
}
