import { SECTION_ONLY, SECTION_OVERRIDES } from "../../../components/cross-section.ts";
import { componentOf } from "../../../components/lookup.ts";
import { findParameter } from "../../../components/settings.ts";
import type { Design } from "../../../design/schema.ts";
import { COEFFICIENTS } from "../../../device/physics/coefficients.ts";
import { setSetting } from "../../edits/parts.ts";
import { snapshot } from "../../edits/records.ts";
import { circuitNamed } from "../../state/store.ts";
import { DEVICE_SETTING, SECTION_SETTING } from "./state.ts";

/** A device's loss is added to the part's own, so that one stays. */
const FOLLOWED = COEFFICIENTS.filter((name) => name !== "propagation_loss");
const OF_MODE = new Set(["n_eff", "n_group"]);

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

/** The same for the cross-section whose charge and heat a part follows. */
export function assignDevice(
  design: Design,
  circuit: string | undefined,
  part: string,
  device: string | undefined,
): void {
  const before = snapshot(design);
  const component = componentOf(before, circuitNamed(before, circuit), part);
  const instance = circuitNamed(design, circuit).instances[part];
  for (const key of Object.keys(instance.settings ?? {}))
    if (key.startsWith(`${DEVICE_SETTING}_`)) setSetting(instance, key, undefined);
  setSetting(instance, DEVICE_SETTING, device);
  for (const setting of FOLLOWED) {
    const isDecided =
      device !== undefined || (OF_MODE.has(setting) && !!instance.settings?.[SECTION_SETTING]);
    const first = instance.settings?.[setting] ?? findParameter(component, setting)?.initial;
    setSetting(instance, setting, isDecided ? undefined : first);
  }
}
