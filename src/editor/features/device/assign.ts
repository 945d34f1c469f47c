import { SECTION_ONLY, SECTION_OVERRIDES } from "../../../components/cross-section.ts";
import { componentOf } from "../../../components/lookup.ts";
import { findParameter } from "../../../components/settings.ts";
import type { Design } from "../../../design/schema.ts";
import { setSetting } from "../../edits/parts.ts";
import { snapshot } from "../../edits/records.ts";
import { circuitNamed } from "../../state/store.ts";
import { SECTION_SETTING } from "./state.ts";

/**
 * Gives parts a cross-section, and clears the settings that it now decides. With no section they go back to
 * the indices of a part that has just been placed.
 */
export function assignSection(
  design: Design,
  circuit: string | undefined,
  parts: readonly string[],
  section: string | undefined,
): void {
  const before = snapshot(design);
  for (const part of parts) {
    const instance = circuitNamed(design, circuit).instances[part];
    if (instance.settings?.[SECTION_SETTING] === section) continue;
    const component = componentOf(before, circuitNamed(before, circuit), part);
    setSetting(instance, SECTION_SETTING, section);
    if (section === undefined) for (const setting of SECTION_ONLY) setSetting(instance, setting, undefined);
    for (const setting of SECTION_OVERRIDES) {
      const first = instance.settings?.[setting] ?? findParameter(component, setting)?.initial;
      setSetting(instance, setting, section === undefined ? first : undefined);
    }
  }
}
