import { useMemo } from "react";
import { own } from "../../../design/names.ts";
import type { Design } from "../../../design/schema.ts";
import { savedRange } from "../../plot/view.ts";
import { useEditor } from "../../state/store.ts";
import type { Window } from "./points.ts";

export const QUANTITIES = ["dB", "linear", "phase", "delay"] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** What a spectrum saves of where the user is looking. */
type View = {
  /** Wavelengths in µm. */
  cursor?: number;
  zoom_start?: number;
  zoom_stop?: number;
  /** The range of y, which holds for one quantity. */
  zoom_quantity?: string;
  zoom_bottom?: number;
  zoom_top?: number;
};

export const NO_ZOOM: View = {
  zoom_start: undefined,
  zoom_stop: undefined,
  zoom_quantity: undefined,
  zoom_bottom: undefined,
  zoom_top: undefined,
};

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
    const { zoom_quantity, zoom_bottom, zoom_top } = own(plots, analysis) ?? {};
    const y = zoom_quantity === quantity ? savedRange(zoom_bottom, zoom_top) : undefined;
    return { window: windowOf({ plots }, analysis), y };
  }, [plots, analysis, quantity]);
}
