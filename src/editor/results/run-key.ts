import { Play } from "lucide-react";
import { create } from "zustand";
import { startRun } from "../engine/runs.ts";
import type { Action } from "../extensions.ts";

/** The analysis whose Run button is showing. */
export const useRunnable = create<{ name?: string }>(() => ({}));

export const RUN: Action = {
  label: "Run the analysis",
  menu: "Circuit",
  group: "run",
  keys: ["Mod+Enter"],
  icon: Play,
  whileTyping: true,
  applies: () => useRunnable.getState().name !== undefined,
  run() {
    // A field commits its text when it is left.
    const field = document.activeElement as HTMLElement;
    field.blur();
    field.focus();
    startRun(useRunnable.getState().name!);
  },
};
