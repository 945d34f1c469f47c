import type { ComponentType } from "react";
import type { CrossSection, Shape } from "../../../design/device-schema.ts";
import type { Design } from "../../../design/schema.ts";
import type { Point } from "../../../device/geometry.ts";
import { CHARGE_AND_HEAT } from "../physics/drawing.ts";
import type { DrawnShape } from "./drawn.ts";
import { OPTICAL } from "./optical.tsx";
import type { DrawingControls } from "./state.ts";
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

/** What a drag has hold of. */
export interface Grip {
  /** The point that follows the pointer, and snaps. */
  at: Point;
  /** Changes a draft of the design as it was when the drag began. */
  drag: (design: Design, to: Point) => void;
}

/**
 * Things other than shapes that can be selected. Each has a key, which its SVG carries as `data-item`, and which
 * is the `setting` in the place of its problems.
 */
interface Items {
  any: (section: CrossSection) => boolean;
  has: (section: CrossSection, key: string) => boolean;
  /** Shown under the list of shapes. */
  List: ComponentType<SectionProps>;
  Inspector: ComponentType<SectionProps & { item: string }>;
  grip: (
    design: Design,
    section: string,
    key: string,
    handle: string | undefined,
    pointer: Point,
  ) => Grip | undefined;
  /** They take the place of those for shapes while an item is selected. */
  commands: Partial<DrawingControls["commands"]>;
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
  items?: Items;
}

export const PHYSICS: readonly Physics[] = [OPTICAL, CHARGE_AND_HEAT];

/** The items to which a key belongs, if the section has it. */
export const itemsWith = (section: CrossSection, key: string | undefined): Items | undefined =>
  key === undefined ? undefined : PHYSICS.find(({ items }) => items?.has(section, key))?.items;
