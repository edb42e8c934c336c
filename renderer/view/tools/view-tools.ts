import type { Attributes } from '../../../shared/definitions/fields.ts';
import { viewOf } from '../../../shared/scene/lookup.ts';
import type { Vec3 } from '../../../shared/values.ts';
import { add, dot, subtract } from '../../../shared/vectors.ts';
import { attempt } from '../../state/notices.ts';
import { applyCommands, currentScene, edit } from '../../state/scene.ts';
import { currentSelection } from '../../state/selection.ts';
import { type Framing, type Move, rayThrough, type SpatialFraming, toScreen } from '../camera/framing.ts';
import type { Drag, GestureTarget } from '../camera/gestures.ts';
import { distance, type Rect, type Vec2 } from '../math.ts';
import { penFor } from '../paint/paint.ts';
import type { Pen } from '../paint/pen.ts';
import { paintReadout } from '../paint/readout.ts';
import { originalBounds } from '../plots/color-scale.ts';
import type { ViewController } from '../view-controller.ts';
import { type Grip, gripAt, movingGrip } from './grips.ts';
import { closestAlong, type Picked, pickAt } from './pick.ts';
import { type Handle, type Widget, widgetOf } from './widgets.ts';

export interface ToolOptions {
  tool?: 'camera' | 'pick' | 'lineout';
  onPick?(picked: Picked): void;
  onLineout?(line: { plotId: string; start: Vec3; end: Vec3 }): void;
}

const ACCENT = '#f08c00';
const HANDLE_RADIUS = 5.5;
const GRAB_PIXELS = 10;

/** The pick and lineout tools, operators' handles, and dragging annotations. They paint on a canvas of their own, which is never saved. */
export class ViewTools implements GestureTarget {
  private options: ToolOptions = {};
  /** The ends of the lineout that is being dragged. */
  private marks: Vec3[] = [];
  private dragged?: Attributes;
  /** Where the legend or annotation that is being dragged would go. */
  private outline?: Rect;
  private pointer?: Vec2;

  constructor(
    private readonly controller: ViewController,
    private readonly overlay: HTMLCanvasElement,
  ) {}

  get framing(): Framing | undefined {
    return this.controller.framing;
  }

  configure(options: ToolOptions): void {
    if (options.tool !== this.options.tool) this.marks = [];
    this.options = options;
    this.paint();
  }

  move(move: Move): void {
    this.controller.move(move);
  }

  resetCamera(): void {
    this.controller.resetCamera();
  }

  hover(at: Vec2 | undefined): void {
    this.pointer = at;
    this.overlay.style.cursor = at && (this.handleAt(at) || this.gripAt(at)) ? 'move' : '';
    if (this.framing?.dimension === 1) this.paint();
  }

  click(at: Vec2): void {
    const picked = this.options.tool === 'pick' ? this.pick(at) : undefined;
    if (picked) this.options.onPick?.(picked);
  }

  /** In 3D, makes the point that was hit the centre of rotation. */
  doubleClick(at: Vec2): void {
    const { framing } = this;
    if (this.options.tool === 'pick') return;
    const picked = framing?.dimension === 3 && this.pick(at);
    if (picked)
      this.controller.setCamera({
        view3D: { ...framing.view, centerOfRotationSet: true, centerOfRotation: picked.point },
      });
    else if (framing?.dimension !== 3) this.resetCamera();
  }

  startTool(at: Vec2): Drag | undefined {
    const { framing } = this;
    if (!framing) return undefined;
    if (framing.dimension !== 1) {
      if (this.options.tool === 'lineout') return this.lineoutDrag(framing, at);
      const handle = this.handleAt(at);
      if (handle) return this.handleDrag(framing, handle);
    }
    const grip = this.gripAt(at);
    return grip && this.gripDrag(framing, grip, at);
  }

  paint(): void {
    const { framing } = this;
    const { picture } = this.controller;
    if (!framing || !picture) return;
    // Chromium goes on showing a canvas that was only cleared, so it is emptied by resizing.
    this.overlay.width = 0;
    const pen = penFor(this.overlay, picture.palette, framing.size, devicePixelRatio);
    if (this.outline) pen.outline(this.outline, ACCENT, 1.5);
    if (framing.dimension === 1) {
      if (this.pointer)
        paintReadout(
          pen,
          framing.plane,
          picture.layers.flatMap(({ series = [] }) => series),
          this.pointer,
        );
      return;
    }
    const { lines = [], handles = [] } = this.widget() ?? {};
    for (const line of [...lines, this.marks]) {
      const places = line.map((point) => toScreen(framing, point));
      if (!places.includes(null)) pen.line(places as Vec2[], ACCENT, 1.5);
    }
    for (const point of [...handles.map(({ at }) => at), ...this.marks]) paintDot(pen, toScreen(framing, point));
  }

  private mark(points: Vec3[]): void {
    this.marks = points;
    this.paint();
  }

  private pick(at: Vec2): Picked | undefined {
    const { picture, framing } = this.controller;
    return picture && framing && framing.dimension !== 1 ? pickAt(picture, framing, at) : undefined;
  }

  private widget(): Widget | undefined {
    const { plot, operator } = currentSelection();
    const layer = this.controller.picture?.layers.find(({ loaded }) => loaded.plot.id === plot?.id);
    const bounds = layer && originalBounds(layer.loaded.drawing);
    // After a projection, an operator's coordinates are not those of the picture.
    const projected = plot?.operators.some(({ enabled, attributes }) => enabled && attributes.project2d);
    if (!operator?.enabled || !bounds || projected) return undefined;
    return widgetOf(operator.type, { ...operator.attributes, ...this.dragged }, bounds);
  }

  private handleAt(at: Vec2): Handle | undefined {
    const { framing } = this;
    if (!framing || framing.dimension === 1) return undefined;
    const gap = (handle: Handle): number => distance(toScreen(framing, handle.at) ?? [Infinity, 0], at);
    return this.widget()
      ?.handles.filter((handle) => gap(handle) <= GRAB_PIXELS)
      .sort((a, b) => gap(a) - gap(b))[0];
  }

  private gripAt(at: Vec2): Grip | undefined {
    const { framing, grips } = this.controller;
    return framing && (this.options.tool ?? 'camera') === 'camera' ? gripAt(grips, at, framing.size) : undefined;
  }

  private gripDrag({ size }: Framing, grip: Grip, from: Vec2): Drag {
    const show = (outline?: Rect): void => {
      this.outline = outline;
      this.paint();
    };
    return {
      move: ([x, y]) => show({ ...grip.box, x: grip.box.x + x - from[0], y: grip.box.y + y - from[1] }),
      end: ([x, y], clicked) => {
        show();
        const view = viewOf(currentScene(), this.controller.viewId);
        if (!clicked) edit(movingGrip(grip, [x - from[0], y - from[1]], size, view));
      },
      cancel: () => show(),
    };
  }

  /** The outline follows the pointer, and the engine is asked once, on release. */
  private handleDrag(framing: SpatialFraming, { at, along, moved }: Handle): Drag {
    const { plot, operator } = currentSelection();
    const show = (attributes?: Attributes): void => {
      this.dragged = attributes;
      this.paint();
    };
    return {
      move: (pixel) =>
        show(
          moved(
            along ? add(at, along, closestAlong(at, along, rayThrough(framing, pixel))) : abreast(framing, pixel, at),
          ),
        ),
      end: () => {
        const attributes = this.dragged;
        if (!plot || !operator || !attributes) return;
        attempt(
          applyCommands([{ type: 'updateOperator', plotId: plot.id, operatorId: operator.id, attributes }]).finally(
            () => show(),
          ),
        );
      },
      cancel: () => show(),
    };
  }

  private lineoutDrag(framing: SpatialFraming, from: Vec2): Drag | undefined {
    const picked = this.pick(from);
    const plots = this.controller.picture?.layers.map(({ loaded }) => loaded.plot) ?? [];
    const plotId =
      picked?.plotId ?? (framing.dimension === 2 ? plots.findLast(({ type }) => type !== 'Mesh')?.id : undefined);
    if (!plotId) return undefined;
    const start = picked?.point ?? rayThrough(framing, from).origin;
    return {
      move: (pixel) => this.mark([start, abreast(framing, pixel, start)]),
      end: (pixel, clicked) => {
        this.mark([]);
        if (clicked) return;
        const end = (framing.dimension === 3 && this.pick(pixel)?.point) || abreast(framing, pixel, start);
        this.options.onLineout?.({ plotId, start, end });
      },
      cancel: () => this.mark([]),
    };
  }
}

/** The point under a pixel that is as deep in the scene as `other`. */
function abreast(framing: SpatialFraming, pixel: Vec2, other: Vec3): Vec3 {
  const { origin, direction } = rayThrough(framing, pixel);
  const normal = framing.dimension === 3 ? framing.view.viewNormal : direction;
  return add(origin, direction, dot(subtract(other, origin), normal) / dot(direction, normal));
}

function paintDot({ context }: Pen, at: Vec2 | null): void {
  if (!at) return;
  context.beginPath();
  context.arc(...at, HANDLE_RADIUS, 0, 2 * Math.PI);
  Object.assign(context, { fillStyle: ACCENT, strokeStyle: '#fff', lineWidth: 1.5 });
  context.fill();
  context.stroke();
}
