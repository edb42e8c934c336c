import { distance, type Vec2 } from '../math.ts';
import type { Framing, Move } from './framing.ts';

/** One drag, from press to release. */
export interface Drag {
  move(to: Vec2): void;
  /** `clicked`: the pointer hardly moved. */
  end(at: Vec2, clicked: boolean): void;
  cancel?(): void;
}

export interface GestureTarget {
  readonly framing: Framing | undefined;
  move(move: Move): void;
  resetCamera(): void;
  /** A tool's use of a press of the main button, in place of moving the camera. */
  startTool?(at: Vec2): Drag | undefined;
  click?(at: Vec2): void;
  doubleClick(at: Vec2): void;
  hover?(at: Vec2 | undefined): void;
}

const CLICK_PIXELS = 4;
const RADIANS_PER_PIXEL = 0.007;
const KEY_PIXELS = 24;
const ARROWS: Record<string, Vec2> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const KEY_ZOOMS: Record<string, number> = { '+': 1.25, '=': 1.25, '-': 0.8 };

type Modifiers = Pick<MouseEvent, 'shiftKey' | 'ctrlKey'>;

/** Mouse, touch and keyboard control of a view, until `signal` aborts. */
export function listenForGestures(element: HTMLElement, target: GestureTarget, signal: AbortSignal): void {
  const pointers = new Map<number, Vec2>();
  let drag: (Drag & { start: Vec2; travelled: boolean }) | undefined;
  const on = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    listener: (event: HTMLElementEventMap[Name]) => void,
  ): void => element.addEventListener(name, listener, { signal, passive: false });
  const placeOf = ({ clientX, clientY }: MouseEvent): Vec2 => {
    const { left, top } = element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const push = ([right, down]: Vec2, { shiftKey, ctrlKey }: Modifiers, pans = false): void => {
    if (pans || shiftKey || target.framing?.dimension !== 3) target.move({ shift: [right, down] });
    else if (ctrlKey) target.move({ turn: [0, 0, -right * RADIANS_PER_PIXEL] });
    else target.move({ turn: [down * RADIANS_PER_PIXEL, right * RADIANS_PER_PIXEL, 0] });
  };
  const cameraDrag = (event: PointerEvent): Drag => {
    let last = placeOf(event);
    return {
      move(to) {
        push([to[0] - last[0], to[1] - last[1]], event, event.button !== 0);
        last = to;
      },
      end(at, clicked) {
        if (clicked && event.button === 0) target.click?.(at);
      },
    };
  };
  const abandon = (): void => {
    drag?.cancel?.();
    drag = undefined;
  };

  on('pointerdown', (event) => {
    const start = placeOf(event);
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, start);
    abandon();
    if (pointers.size > 1) return;
    const tool = event.button === 0 && !event.shiftKey ? target.startTool?.(start) : undefined;
    drag = { ...(tool ?? cameraDrag(event)), start, travelled: false };
  });
  on('pointermove', (event) => {
    const to = placeOf(event);
    const from = pointers.get(event.pointerId);
    if (!from) return target.hover?.(to);
    pointers.set(event.pointerId, to);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) return target.move({ zoom: { factor: distance(to, other) / distance(from, other) || 1, about: other } });
    if (!drag) return;
    drag.travelled ||= distance(to, drag.start) > CLICK_PIXELS;
    if (drag.travelled) drag.move(to);
  });
  on('pointerup', (event) => {
    pointers.delete(event.pointerId);
    drag?.end(placeOf(event), !drag.travelled);
    drag = undefined;
  });
  on('pointercancel', (event) => {
    pointers.delete(event.pointerId);
    abandon();
  });
  on('pointerleave', () => target.hover?.(undefined));
  on('dblclick', (event) => target.doubleClick(placeOf(event)));
  on('contextmenu', (event) => event.preventDefault());
  on('wheel', (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a trackpad comes as a small wheel step with Control.
    const speed = event.ctrlKey && Math.abs(pixels) < 50 ? 0.01 : 0.0015;
    target.move({ zoom: { factor: Math.exp(-pixels * speed), about: placeOf(event) } });
  });
  on('keydown', (event) => {
    const { key, metaKey, altKey, ctrlKey } = event;
    const area = target.framing?.area;
    if (metaKey || altKey || !area) return;
    if (key in ARROWS) push([ARROWS[key][0] * KEY_PIXELS, ARROWS[key][1] * KEY_PIXELS], event);
    else if (key in KEY_ZOOMS && !ctrlKey) {
      target.move({ zoom: { factor: KEY_ZOOMS[key], about: [area.x + area.width / 2, area.y + area.height / 2] } });
    } else if (key === '0' && !ctrlKey) target.resetCamera();
    else if (key === 'Escape' && drag) abandon();
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
}
