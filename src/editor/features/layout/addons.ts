import type { ComponentType } from "react";
import type { Viewport } from "../device/viewport.ts";
import type { Overview } from "./geometry/overview.ts";

export interface CellProps {
  /** One of the design's `layout_cells`. */
  name: string;
  overview: Overview;
}

/** What another feature adds to the workspace. Its `layout-addon.tsx` exports one as `addon`. */
export interface LayoutAddon {
  /** Shown in the inspector, under the cell's own settings. */
  Section?: ComponentType<CellProps>;
  /** SVG elements, in pixels, over the shapes and under the ports. */
  Overlay?: ComponentType<CellProps & { view: Viewport }>;
}

export const ADDONS: LayoutAddon[] = Object.values(
  import.meta.glob<LayoutAddon>("../*/layout-addon.tsx", { eager: true, import: "addon" }),
);
