import type { Component } from "../../components/types.ts";
import type { Design } from "../../design/schema.ts";

const GUIDES = new Set([
  "waveguide",
  "thermal_phase_shifter",
  "phase_modulator",
  "terminated_modulator",
  "mach_zehnder_modulator",
]);

/** Whether a component's `length` is that of a guide from P0 to P1, which a layout can give. */
export const isGuide = ({ name }: Component): boolean => GUIDES.has(name);

/** Whether such a guide, given no `length`, has that of its route and not the default. */
export const takesRoutedLength = ({ routing }: Design, component: Component): boolean =>
  routing?.use_lengths === true && isGuide(component);
