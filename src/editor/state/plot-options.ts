import { own } from "../../design/names.ts";
import type { Design } from "../../design/schema.ts";
import { edit, useEditor } from "./store.ts";

type Option = string | number | boolean | string[];

/**
 * One choice of how an analysis is drawn. It is kept in the design, so that a link shows the same plot.
 * A stored value of another type than `fallback`, or not among `allowed`, counts as absent.
 */
export function plotOption<T extends Option>(
  design: Design,
  analysis: string,
  key: string,
  fallback: T,
  allowed?: readonly T[],
): T {
  const stored = own(own(design.plots, analysis), key) as T | undefined;
  return stored !== undefined && typeof stored === typeof fallback && (allowed?.includes(stored) ?? true)
    ? stored
    : fallback;
}

export const setPlotOptions = (analysis: string, options: Record<string, Option>): void =>
  edit((design) => {
    design.plots ??= {};
    design.plots[analysis] = { ...own(design.plots, analysis), ...options };
  });

/** As `useState`. A `fallback` that is a list must keep its identity. */
export function usePlotOption<T extends Option>(
  analysis: string,
  key: string,
  fallback: T,
  allowed?: readonly T[],
): [T, (value: T) => void] {
  const value = useEditor(({ design }) => plotOption(design, analysis, key, fallback, allowed));
  return [value, (chosen) => setPlotOptions(analysis, { [key]: chosen })];
}
