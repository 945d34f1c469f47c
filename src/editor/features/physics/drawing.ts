import { hasPhysics } from "../../edits/regions.ts";
import type { Physics } from "../device/physics.ts";
import { deleteItem, duplicateItem, nudgeItem, resizeItem } from "./commands.ts";
import { gripOf } from "./drag.ts";
import { ItemInspector } from "./item-inspector.tsx";
import { ItemList } from "./item-list.tsx";
import { findItem } from "./items.ts";
import { PhysicsOverlay } from "./overlay.tsx";
import { PhysicsSettings, ShapeConstants } from "./section-settings.tsx";

export const CHARGE_AND_HEAT: Physics = {
  id: "charge and heat",
  Overlay: PhysicsOverlay,
  SectionSettings: PhysicsSettings,
  ShapeSettings: ShapeConstants,
  items: {
    any: hasPhysics,
    has: (section, key) => findItem(section, key) !== undefined,
    List: ItemList,
    Inspector: ItemInspector,
    grip: gripOf,
    commands: {
      deleteShapes: deleteItem,
      duplicateShapes: duplicateItem,
      nudgeShapes: nudgeItem,
      resizeShapes: resizeItem,
    },
  },
};
