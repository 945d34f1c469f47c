import { Play } from "lucide-react";
import { useEffect } from "react";
import { create } from "zustand";
import type { Action } from "../extensions.ts";

const useRunnable = create<{ start?: () => void }>(() => ({}));

/** Lets the key start the analysis whose Run button is showing. `start` must keep its identity. */
export function useRunKey(start: (() => void) | undefined): void {
  useEffect(() => {
    useRunnable.setState({ start });
    return () => useRunnable.setState({ start: undefined });
  }, [start]);
}

export const RUN: Action = {
  label: "Run the analysis",
  menu: "Circuit",
  group: "run",
  keys: ["Mod+Enter"],
  icon: Play,
  whileTyping: true,
  applies: () => useRunnable.getState().start !== undefined,
  run() {
    // A field commits its text when it is left.
    const field = document.activeElement as HTMLElement;
    field.blur();
    field.focus();
    useRunnable.getState().start?.();
  },
};
