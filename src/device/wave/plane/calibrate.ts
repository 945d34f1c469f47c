// A slab's index leaves a strip's phase index about 2% high and its group index about 4% low. This shifts the
// core's permittivity until the first port's mode has the index that the full-vector mode solver gives it.
import { C0 } from "../../../design/constants.ts";
import type { CrossSection } from "../../../design/device-schema.ts";
import { quote } from "../../../design/problem.ts";
import { portSection } from "../../../layout/cut.ts";
import * as C from "../../../numerics/complex.ts";
import { BoundedMap } from "../../indices/solves.ts";
import { type Mode, solveModes } from "../../modes/solve.ts";
import { resolveSection } from "../../section.ts";
import { type Equation, equationOf } from "./element.ts";
import type { Frame, PlacedPort } from "./frame.ts";
import { portModes } from "./mode-port.ts";
import type { Model } from "./model.ts";
import { mediumAt } from "./plane.ts";

type Indices = Pick<Mode, "nEff" | "nGroup" | "dispersion">;

const known = new BoundedMap<Indices>(100);

function trueIndex(
  { request, polarization }: Frame,
  section: CrossSection,
  name: string,
  wavelength: number,
): number {
  const { band, figures, materials } = request;
  const centre = (band.shortest + band.longest) / 2;
  const used = [section.background, ...section.shapes.map(({ material }) => material)];
  const media = used.map((material) =>
    [centre, band.longest].map((at) => request.material(material).permittivity(at)),
  );
  const key = JSON.stringify([section.shapes, media, centre, polarization]);
  if (!known.has(key)) {
    const design = { parameters: {}, materials, cross_sections: { [name]: section } };
    const resolved = resolveSection(design, name, figures.scope);
    const [{ nEff, nGroup, dispersion }] = solveModes(resolved, { wavelength: centre, polarization }).modes;
    known.set(key, { nEff, nGroup, dispersion });
  }
  const { nEff, nGroup, dispersion } = known.get(key)!;
  const offset = wavelength - centre;
  return nEff.re + (offset * (nEff.re - nGroup - (C0 * dispersion * offset) / 2)) / centre;
}

const MOST_STEPS = 12;

export function calibrated(model: Model, equation: Equation): Equation {
  const { frame } = model;
  const { figures, layout } = frame.request;
  const placed: PlacedPort | undefined = frame.ports.find(
    ({ port }) => port.kind === "mode" && port.drawn && port.modes > 0,
  );
  const drawn = placed?.port.kind === "mode" ? placed.port.drawn : undefined;
  if (!placed || !drawn)
    return figures.fail('the effective index "guide" needs a port of the cell.', "effective_index");
  const target = trueIndex(frame, portSection(layout, drawn), `port ${drawn.name}`, equation.wavelength);
  const core = mediumAt(model.media, placed.at[0], placed.at[1]);
  const shifted = (by: number): Equation =>
    equationOf(
      equation.normalField,
      equation.wavelength,
      equation.permittivity.map((eps, medium) =>
        medium === core ? eps.map((z) => C.add(z, C.complex(by))) : eps,
      ),
    );
  for (let step = 0, shift = 0, slope = 1, last = [0, 0]; step < MOST_STEPS; step++) {
    const mode = portModes(model, shifted(shift), placed, 1)[1].at(0);
    if (!mode) break;
    const error = (mode.beta.re / equation.k) ** 2 - target ** 2;
    if (Math.abs(error) < 1e-10) return shifted(shift);
    if (step > 0) slope = (error - last[1]) / (shift - last[0]);
    last = [shift, error];
    shift -= error / slope;
  }
  return figures.fail(
    `no core gives port ${quote(drawn.name)} its true index in 2D. Use the effective index "slab".`,
    "effective_index",
  );
}
