import { useMemo } from "react";
import { own } from "../../../design/names.ts";
import type { Design } from "../../../design/schema.ts";
import { editorState, useEditor } from "../../state/store.ts";
import type { Window } from "./points.ts";

export const QUANTITIES = ["dB", "linear", "phase", "delay"] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** Where the user is looking. It is saved with the plot's options, but it is no edit, so undo leaves it alone. */
interface View {
  /** Wavelengths in µm. */
  cursor?: number;
  zoom_start?: number;
  zoom_stop?: number;
  /** The range of y, which holds for one quantity. */
  zoom_quantity?: string;
  zoom_bottom?: number;
  zoom_top?: number;
}

export const NO_ZOOM: View = {
  zoom_start: undefined,
  zoom_stop: undefined,
  zoom_quantity: undefined,
  zoom_bottom: undefined,
  zoom_top: undefined,
};
const KEYS = ["cursor", ...Object.keys(NO_ZOOM)];

function withView(design: Design, analysis: string, view: View): Design {
  const options = own(design.plots, analysis) ?? {};
  if (Object.entries(view).every(([key, value]) => options[key] === value)) return design;
  const merged = Object.entries({ ...options, ...view }).filter(([, value]) => value !== undefined);
  return { ...design, plots: { ...design.plots, [analysis]: Object.fromEntries(merged) } };
}

export const setView = (analysis: string, view: View): void =>
  useEditor.setState({ design: withView(editorState().design, analysis, view) });

/** Carries each spectrum's view over an undo or a redo. Returns how to stop. */
export const keepViews = (): (() => void) =>
  useEditor.subscribe((state, before) => {
    if (state.opening !== before.opening || state.past === before.past) return;
    let { design } = state;
    for (const [name, { type }] of Object.entries(before.design.analyses)) {
      if (type !== "spectrum" || !own(design.analyses, name)) continue;
      const options = own(before.design.plots, name);
      design = withView(design, name, Object.fromEntries(KEYS.map((key) => [key, options?.[key]])));
    }
    if (design !== state.design) useEditor.setState({ design });
  });

type Plots = Pick<Design, "plots">;

function numberOf(design: Plots, analysis: string, key: keyof View): number {
  const stored = own(design.plots, analysis)?.[key];
  return typeof stored === "number" ? stored : NaN;
}

export function heldCursorOf(design: Design, analysis: string): number | undefined {
  const cursor = numberOf(design, analysis, "cursor");
  return cursor > 0 ? cursor : undefined;
}

export function windowOf(design: Plots, analysis: string): Window | undefined {
  const [start, stop] = [numberOf(design, analysis, "zoom_start"), numberOf(design, analysis, "zoom_stop")];
  return start > 0 && start < stop ? [start, stop] : undefined;
}

export const useHeldCursor = (analysis: string): number | undefined =>
  useEditor(({ design }) => heldCursorOf(design, analysis));

/** The zoom as it is saved. Either axis may be left to fit the curves. */
export function useZoom(analysis: string, quantity: Quantity): { window?: Window; y?: [number, number] } {
  const plots = useEditor(({ design }) => design.plots);
  return useMemo(() => {
    const design = { plots };
    const [bottom, top] = [numberOf(design, analysis, "zoom_bottom"), numberOf(design, analysis, "zoom_top")];
    const holds = own(plots, analysis)?.zoom_quantity === quantity && bottom < top;
    return { window: windowOf(design, analysis), y: holds ? [bottom, top] : undefined };
  }, [plots, analysis, quantity]);
}
