/** Where the user is looking. It is saved with a plot's options, but it is no edit, so undo leaves it alone. */
import { useMemo } from "react";
import { own } from "../../design/names.ts";
import type { Design } from "../../design/schema.ts";
import { editorState, useEditor } from "../state/store.ts";
import type { Zoom } from "./figure.ts";

type View = { [key in "cursor" | `zoom_${string}`]?: number | string };

function withView(design: Design, analysis: string, view: View): Design {
  const options = own(design.plots, analysis) ?? {};
  if (Object.entries(view).every(([key, value]) => options[key] === value)) return design;
  const merged = Object.entries({ ...options, ...view }).filter(([, value]) => value !== undefined);
  return { ...design, plots: { ...design.plots, [analysis]: Object.fromEntries(merged) } };
}

export const setView = (analysis: string, view: View): void =>
  useEditor.setState({ design: withView(editorState().design, analysis, view) });

/** Carries each analysis's view over an undo or a redo. Returns how to stop. */
export const keepViews = (): (() => void) =>
  useEditor.subscribe((state, before) => {
    if (state.opening !== before.opening || state.past === before.past) return;
    let { design } = state;
    for (const name of Object.keys(before.design.analyses)) {
      if (!own(design.analyses, name)) continue;
      const options = own(before.design.plots, name);
      const keys = Object.keys({ ...options, ...own(design.plots, name) });
      const view = keys.flatMap((key) => (/^(cursor$|zoom_)/.test(key) ? [[key, options?.[key]]] : []));
      design = withView(design, name, Object.fromEntries(view));
    }
    if (design !== state.design) useEditor.setState({ design });
  });

/** Two saved numbers, if they make a range. */
export const savedRange = (low: unknown, high: unknown): Zoom["x"] =>
  typeof low === "number" && typeof high === "number" && low < high ? [low, high] : undefined;

/**
 * The props that keep a plot's zoom in the design, and so in its link. An analysis has one such zoom, which holds
 * while its plot shows `subject`. The plot's layout must leave both ranges automatic.
 */
export function useSavedZoom(
  analysis: string,
  subject: string,
): { zoomKey: string; zoom: Zoom; onZoom: (x: Zoom["x"], y: Zoom["y"]) => void } {
  const options = useEditor(({ design }) => own(design.plots, analysis));
  const zoom = useMemo(
    () =>
      options?.zoom_of === subject
        ? {
            x: savedRange(options.zoom_left, options.zoom_right),
            y: savedRange(options.zoom_bottom, options.zoom_top),
          }
        : {},
    [options, subject],
  );
  const onZoom = (x: Zoom["x"], y: Zoom["y"]): void =>
    setView(analysis, {
      zoom_of: (x ?? y) && subject,
      zoom_left: x?.[0],
      zoom_right: x?.[1],
      zoom_bottom: y?.[0],
      zoom_top: y?.[1],
    });
  return { zoomKey: subject, zoom, onZoom };
}
