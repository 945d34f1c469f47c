import { type RefObject, useCallback, useEffect, useRef, useState } from "react";

/** Plotly applies a turn of the wheel 50 ms after the last. */
const WHEEL_MS = 120;

/**
 * A redraw in the middle of a zoom or a pan would undo it, so drawing waits while the user has hold of a plot.
 * `releases` rises when a drawing that had to wait can be made.
 */
export function useHandsOn(element: RefObject<HTMLElement | null>): {
  mustWait: () => boolean;
  releases: number;
} {
  const state = useRef({ held: false, missed: false });
  const [releases, setReleases] = useState(0);
  useEffect(() => {
    const stop = new AbortController();
    const options = { signal: stop.signal, capture: true, passive: true };
    let timer: ReturnType<typeof setTimeout> | undefined;
    function hold(): void {
      clearTimeout(timer);
      state.current.held = true;
    }
    function release(delay: number): void {
      if (!state.current.held) return;
      timer = setTimeout(() => {
        if (state.current.missed) setReleases((count) => count + 1);
        state.current = { held: false, missed: false };
      }, delay);
    }
    function turn(): void {
      hold();
      release(WHEEL_MS);
    }
    element.current!.addEventListener("pointerdown", hold, options);
    element.current!.addEventListener("wheel", turn, options);
    for (const type of ["pointerup", "pointercancel", "contextmenu"])
      window.addEventListener(type, () => release(0), options);
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [element]);
  const mustWait = useCallback(() => (state.current.missed = state.current.held), []);
  return { mustWait, releases };
}
