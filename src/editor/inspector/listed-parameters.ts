import { takesRoutedLength } from "../../circuit/routed/guides.ts";
import { SECTION_ONLY, SECTION_OVERRIDES } from "../../components/cross-section.ts";
import { findParameter } from "../../components/settings.ts";
import type { Component, Parameter } from "../../components/types.ts";
import type { Design } from "../../design/schema.ts";
import { COEFFICIENTS } from "../../device/physics/coefficients.ts";
import { FEATURES } from "../extensions.ts";

const has = (names: readonly string[], name: string): boolean => names.includes(name);

/** A part's settings as the inspector lists them, given what its cross-section, device or route supplies. */
export function listedParameters(
  design: Design,
  component: Component,
  isSet: (setting: string) => boolean,
): Parameter[] {
  const solved = isSet("cross_section");
  const idle = solved ? SECTION_OVERRIDES : findParameter(component, "cross_section") ? SECTION_ONLY : [];
  function asShown(parameter: Parameter): Parameter {
    const { name } = parameter;
    if (solved && has(SECTION_ONLY, name)) return { ...parameter, advanced: false };
    if (name === "length" && takesRoutedLength(design, component))
      return { ...parameter, default: undefined, derived: "as routed" };
    if (isSet("device") && name !== "propagation_loss" && has(COEFFICIENTS, name))
      return { ...parameter, default: undefined, derived: "from the device" };
    return parameter;
  }
  return (
    component.parameters
      .filter(({ name }) => !FEATURES.some(({ ownSettings }) => ownSettings?.includes(name)))
      // What does nothing is listed only while it is set, so that it can be cleared.
      .filter(({ name }) => !has(idle, name) || isSet(name))
      .map(asShown)
  );
}
