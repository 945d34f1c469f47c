import type { ComponentType } from "react";
import type { CrossSection, Shape } from "../../../design/device-schema.ts";
import type { DrawnShape } from "./drawn.ts";
import { OPTICAL } from "./optical.tsx";
import type { Viewport } from "./viewport.ts";

export interface SectionProps {
  /** The cross-section's name in the design. */
  name: string;
  section: CrossSection;
}

export interface OverlayProps extends SectionProps {
  shapes: readonly DrawnShape[];
  view: Viewport;
}

/** What one kind of solver adds to the view of a cross-section. It edits through `editSection`. */
export interface Physics {
  id: string;
  /** SVG drawn over the shapes, in the pixels of `toScreen`. */
  Overlay?: ComponentType<OverlayProps>;
  /** Shown in the inspector when no shape is selected. */
  SectionSettings?: ComponentType<SectionProps>;
  /** Shown in the inspector under a shape's dimensions. */
  ShapeSettings?: ComponentType<SectionProps & { shape: Shape }>;
}

export const PHYSICS: readonly Physics[] = [OPTICAL];
