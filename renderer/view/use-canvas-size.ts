import { type RefObject, useEffect, useState } from 'react';
import type { Size } from './math.ts';

/** An element's size in layout pixels, and the screen's pixel ratio, which changes with the monitor. */
export function useCanvasSize(element: RefObject<HTMLElement | null>): { size: Size; pixelRatio: number } {
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  const [pixelRatio, setPixelRatio] = useState(devicePixelRatio);
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: contentRect.width, height: contentRect.height }),
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  useEffect(() => {
    const query = matchMedia(`(resolution: ${pixelRatio}dppx)`);
    query.onchange = () => setPixelRatio(devicePixelRatio);
    return () => {
      query.onchange = null;
    };
  }, [pixelRatio]);
  return { size, pixelRatio };
}
