import { type PartKind, instanceFrom } from "../../../analyses/physics/part.ts";
import type { ChargeResult, PhysicsResult } from "../../../analyses/physics/results.ts";
import { libraryComponentOf } from "../../../components/lookup.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { portReference } from "../../../design/names.ts";
import type { Design, Instance, RawSettings } from "../../../design/schema.ts";
import { COEFFICIENTS } from "../../../device/physics/coefficients.ts";
import type { ModeAtRest } from "../../../device/physics/figures.ts";
import { monotoneCubic } from "../../../numerics/interpolate.ts";
import { clamp } from "../../../numerics/real.ts";
import { addPart, initialSettings } from "../../edits/parts.ts";
import { drawingOf, freeKey, snapshot } from "../../edits/records.ts";
import { connect } from "../../edits/wires.ts";
import { splitItemKey } from "../../state/items.ts";
import { type Furnish, withSpectrum } from "../device/to-circuit.ts";

/** In µm. A section that is longer than a ring can usefully be was drawn for a straight modulator. */
const [LONGEST_RING, USUAL_RING] = [200, 31.4];
/** With less coupling, light would stay in a ring for longer than a symbol. */
const LEAST_KAPPA = 0.18;
/** The most phase that a link's drive sweeps, in radians. Near π the eye would fold over. */
const MOST_PHASE = 2.5;

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** A ring on one bus, coupled as strongly as it loses, so that its dip is deep. */
function ringFor(length: number, { loss }: ModeAtRest): { length: number; kappa1: number; lost: number } {
  const round = length > LONGEST_RING ? USUAL_RING : length;
  const lost = 1 - 10 ** ((-loss * round) / 10);
  return { length: round, kappa1: rounded(clamp(Math.sqrt(lost), LEAST_KAPPA, 0.9), 2), lost };
}

/** The part that a result becomes. What neither the result nor the section gives is as for a part from the palette. */
export function partFrom(design: Design, result: PhysicsResult, kind: PartKind, linked: boolean): Instance {
  const part = instanceFrom(result, kind, { linked });
  const first = initialSettings(design, libraryComponentOf(design, part)!);
  if (linked) for (const name of COEFFICIENTS) delete first[name];
  const settings = { ...first, ...part.settings };
  if (kind === "ring" && result.type === "charge") {
    const { length, kappa1 } = ringFor(result.length, result.mode!);
    Object.assign(settings, { length, kappa1 });
    delete settings.kappa2;
  }
  return { ...part, settings };
}

/** Where a modulator works best within the biases that were solved. */
function workingPoint(
  result: ChargeResult,
  kind: PartKind,
): { wavelength: number; drive: RawSettings; modulator: RawSettings; note: string } {
  const mode = result.mode!;
  const phases = new Map([
    [0, 0],
    ...result.points.map(({ bias, mode: at }): [number, number] => [bias, at!.phase]),
  ]);
  const biases = [...phases.keys()].sort((a, b) => a - b);
  const phaseAt = monotoneCubic(
    biases,
    biases.map((bias) => phases.get(bias)!),
  );
  const [low, high] = [biases[0], biases[biases.length - 1]];
  const bias = rounded((low + high) / 2, 6);
  if (kind !== "ring") {
    const share = Math.min(1, MOST_PHASE / Math.abs(phaseAt(high) - phaseAt(low)));
    return {
      wavelength: mode.wavelength,
      drive: { bias, swing: rounded(share * (high - low), 3) },
      modulator: { phase_bias: Math.round(90 - (phaseAt(bias) * 180) / Math.PI) % 360 },
      note: "The modulator's phase_bias puts it at quadrature. Set it again after a large change to the cross-section.",
    };
  }
  const { length, kappa1, lost } = ringFor(result.length, mode);
  const order = Math.max(1, Math.round((mode.nEff * length) / mode.wavelength));
  const linewidth = ((kappa1 ** 2 + lost) * mode.wavelength ** 2) / (2 * Math.PI * mode.nGroup * length);
  return {
    // Just to the side that the bias moves the resonance away from. Further out, the eye would overshoot.
    wavelength: mode.wavelength - (Math.sign(phaseAt(bias)) * linewidth) / 20,
    drive: { bias, swing: rounded(high - low, 3) },
    modulator: { n_eff: rounded((order * mode.wavelength) / length, 9) },
    note: "The ring's n_eff is set to hold a resonance beside the laser, as a heater would. Clear it to see the doping move the resonance too.",
  };
}

/** A modulator of intensity gets a laser, a driver, a photodiode and an eye. Any other part gets a spectrum. */
export function furnishingOf(result: PhysicsResult, kind: PartKind): Furnish {
  if (result.type !== "charge" || (kind !== "ring" && kind !== "mach_zehnder_modulator"))
    return withSpectrum("mode" in result ? result.mode?.wavelength : undefined);
  const { wavelength, drive, modulator, note } = workingPoint(result, kind);
  return (design, part) => {
    const instance = design.instances[part];
    Object.assign(instance.settings!, modulator);
    const { parts, notes } = drawingOf(design);
    const { x, y } = parts[part];
    const level = libraryComponentOf(design, instance)!.ports[0].y;
    function add(
      component: string,
      prefix: string,
      settings: RawSettings,
      at: number[],
      [own, its]: string[],
    ): void {
      const key = addPart(design, undefined, { component, settings }, prefix, { x: x + at[0], y: y + at[1] });
      const ends = [portReference(splitItemKey(key).name, own), portReference(part, its)];
      connect(design, undefined, { reference: ends[0] }, { reference: ends[1] });
    }
    const laser = { wavelength: `${formatNumber(wavelength * 1e3, 7)} nm`, power: "4 mW" };
    add("cw_laser", "laser", laser, [-180, level], ["P0", "P0"]);
    add("prbs_source", "driver", drive, [-180, level + 120], ["E0", "E0"]);
    add("photodiode", "pd", {}, [180, level], ["P0", "P1"]);
    notes[freeKey("note1", notes)] = { x: x + 80, y: y + level + 70, width: 280, text: note };
    const { analyses } = design;
    const eye =
      Object.keys(analyses).find((name) => analyses[name].type === "eye") ?? freeKey("eye", analyses);
    // A link or a file opens on its first analysis.
    design.analyses = { [eye]: { type: "eye" }, ...snapshot(analyses) };
    return eye;
  };
}
