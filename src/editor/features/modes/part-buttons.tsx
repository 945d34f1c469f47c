import type { ReactElement } from "react";
import type { ModesResult } from "../../../analyses/device/modes-result.ts";
import { SECTION_OVERRIDES } from "../../../components/cross-section.ts";
import { findComponent } from "../../../components/registry.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { quote } from "../../../design/problem.ts";
import { initialSettings } from "../../edits/parts.ts";
import { toast } from "../../state/messages.ts";
import { editorState } from "../../state/store.ts";
import { MenuItem } from "../../ui/menu.tsx";
import { UseInCircuit } from "../../ui/use-in-circuit.tsx";
import { showInCircuit, useIsInUse, withSpectrum } from "../device/to-circuit.ts";

/** The components that the modes can become, the most fitting first. */
function componentsFor({ couplings, bendRadius }: ModesResult): string[] {
  if (couplings.length > 0) return ["directional_coupler"];
  const guides = bendRadius === undefined ? ["waveguide", "bend"] : ["bend", "waveguide"];
  return [...guides, "ring", "directional_coupler"];
}

function place(result: ModesResult, mode: number, component: string): void {
  const { crossSection, wavelength, bendRadius, couplings, modes } = result;
  const settings = initialSettings(editorState().design, findComponent(component)!);
  for (const name of SECTION_OVERRIDES) delete settings[name];
  settings.cross_section = crossSection;
  settings.reference_frequency = `${formatNumber(wavelength * 1e3, 10)} nm`;
  // A pair's even and odd modes are one mode of each of its guides.
  const carried = couplings.length > 0 ? `${modes[mode].polarization.toUpperCase()}0` : modes[mode].name;
  if (carried !== "TE0") settings.section_modes = carried;
  if (component === "bend" && bendRadius !== undefined) settings.radius = Math.abs(bendRadius);
  showInCircuit({ component, settings }, withSpectrum(wavelength));
  toast(`The part follows the cross-section ${quote(crossSection)}.`);
}

/** Turns the chosen mode into a part on the schematic. */
export function PartButtons({ result, mode }: { result: ModesResult; mode: number }): ReactElement {
  const components = componentsFor(result).map((name) => findComponent(name)!);
  const isInUse = useIsInUse(result.crossSection);
  return (
    <UseInCircuit
      isInUse={isInUse}
      title={`${components[0].title} that follows this cross-section`}
      onUse={() => place(result, mode, components[0].name)}
    >
      {components.length > 1 &&
        components.map(({ name, title }) => (
          <MenuItem key={name} onSelect={() => place(result, mode, name)}>
            {title}
          </MenuItem>
        ))}
    </UseInCircuit>
  );
}
