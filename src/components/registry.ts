import { ACTIVE } from "./active/index.ts";
import { attenuator } from "./attenuator.ts";
import { bend } from "./bend.ts";
import { braggGrating } from "./bragg-grating.ts";
import { circulator } from "./circulator.ts";
import { coupler } from "./coupler.ts";
import { crossing } from "./crossing.ts";
import { custom } from "./custom.ts";
import { directionalCoupler } from "./directional-coupler.ts";
import { gratingCoupler } from "./grating-coupler.ts";
import { isolator } from "./isolator.ts";
import { LUMPED } from "./lumped/index.ts";
import { mirror } from "./mirror.ts";
import { mmi1x2 } from "./mmi-1x2.ts";
import { mmi2x2 } from "./mmi-2x2.ts";
import { placeholder } from "./placeholder.ts";
import { polarizationRotator } from "./polarization-rotator.ts";
import { polarizationSplitterRotator } from "./polarization-splitter-rotator.ts";
import { polarizationSplitter } from "./polarization-splitter.ts";
import { ring } from "./ring.ts";
import { sData } from "./s-data.ts";
import { solvedDevice } from "./solved-device.ts";
import { terminator } from "./terminator.ts";
import { thermalPhaseShifter } from "./thermal-phase-shifter.ts";
import type { Component } from "./types.ts";
import { waveguide } from "./waveguide.ts";
import { ySplitter } from "./y-splitter.ts";

/** In the palette's order. */
export const BUILT_IN: readonly Component[] = [
  waveguide,
  bend,
  thermalPhaseShifter,
  crossing,
  directionalCoupler,
  coupler,
  ySplitter,
  mmi1x2,
  mmi2x2,
  gratingCoupler,
  ring,
  braggGrating,
  mirror,
  polarizationSplitter,
  polarizationRotator,
  polarizationSplitterRotator,
  ...ACTIVE,
  ...LUMPED,
  attenuator,
  isolator,
  circulator,
  terminator,
  custom,
  sData,
  solvedDevice,
  placeholder,
];

const components = new Map(BUILT_IN.map((component) => [component.name, component]));

export const findComponent = (name: string): Component | undefined => components.get(name);
export const componentNames = (): string[] => [...components.keys()];

/** Adds a library user's component, on this thread only. */
export function addComponent(component: Component): void {
  components.set(component.name, component);
}
