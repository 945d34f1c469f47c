import { useEffect, useEffectEvent, useState } from "react";

const REST_MS = 150;

/**
 * Follows a value that streams in, with a rest and a painted frame after each drawing. A solver can send
 * results faster than plots draw them, which would leave the page no time to answer a click.
 */
export function usePaced<T>(value: T, isStreaming: boolean): T {
  const [shown, setShown] = useState(value);
  const catchUp = useEffectEvent(() => setShown(value));
  const isBehind = shown !== value;
  useEffect(() => {
    if (!isBehind) return;
    let frame = 0;
    const timer = setTimeout(() => (frame = requestAnimationFrame(() => catchUp())), REST_MS);
    return () => {
      clearTimeout(timer);
      cancelAnimationFrame(frame);
    };
  }, [isBehind, shown]);
  return isStreaming ? shown : value;
}
