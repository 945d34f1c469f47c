import { type RefObject, useEffect, useEffectEvent, useLayoutEffect, useState } from "react";
import { type Outline, extentOf } from "../../../device/geometry.ts";
import { type Size, type Viewport, fitted, panned, visibleBox, zoomed } from "./viewport.ts";

interface Viewing {
  view: Viewport;
  setView: (view: Viewport) => void;
  fit: () => void;
  /** Fits the outlines again if they have left a view that the user has not moved. */
  keepInSight: () => void;
}

/** The view of an element, which the wheel pans and zooms as it does the schematic. */
export function useViewport(
  element: RefObject<HTMLElement | null>,
  outlines: readonly Outline[],
  share?: number,
): Viewing {
  const [size, setSize] = useState<Size>({ width: 600, height: 300 });
  // The view is of the outlines as they once were, so that a change of size is seen as one.
  const [framed, setFramed] = useState(outlines);
  const [moved, setView] = useState<Viewport>();
  const view = moved ? { ...moved, ...size } : fitted(framed, size, share);

  useLayoutEffect(() => {
    const holder = element.current!;
    const measure = (): void => {
      if (holder.clientWidth > 0 && holder.clientHeight > 0)
        setSize({ width: holder.clientWidth, height: holder.clientHeight });
    };
    const observer = new ResizeObserver(measure);
    observer.observe(holder);
    measure();
    return () => observer.disconnect();
  }, [element]);

  const onWheel = useEffectEvent((event: WheelEvent) => {
    event.preventDefault();
    const { left, top } = element.current!.getBoundingClientRect();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20;
    const [x, y] = [-event.deltaX * pixels, -event.deltaY * pixels];
    const pivot = { x: event.clientX - left, y: event.clientY - top };
    if (event.ctrlKey || event.metaKey)
      setView(zoomed(view, 2 ** (Math.max(-40, Math.min(y, 40)) / 100), pivot));
    else setView(panned(view, event.shiftKey && x === 0 ? { x: y / 2, y: 0 } : { x: x / 2, y: y / 2 }));
  });
  useEffect(() => {
    const listening = new AbortController();
    element.current!.addEventListener("wheel", (event) => onWheel(event), {
      passive: false,
      signal: listening.signal,
    });
    return () => listening.abort();
  }, [element]);

  return {
    view,
    setView,
    fit() {
      setFramed(outlines);
      setView(undefined);
    },
    keepInSight() {
      const [seen, { left, right, bottom, top }] = [visibleBox(view), extentOf(outlines)];
      const isOut = left < seen.left || right > seen.right || bottom < seen.bottom || top > seen.top;
      const isLost = outlines.length > 0 && fitted(outlines, size).scale > 20 * view.scale;
      if (!moved && (isOut || isLost)) setFramed(outlines);
    },
  };
}
