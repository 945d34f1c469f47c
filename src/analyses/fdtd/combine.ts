// From the pulses' readings to S, field maps and fluxes, each for 1 W into a wave of the whole device.
import type { Model } from "../../device/fdtd/model.ts";
import { frequencyOf } from "../../device/fdtd/model.ts";
import { type Recording, emptyMap } from "../../device/fdtd/monitors.ts";
import { type PortMode, lagrangeWeights, modeFrequencies } from "../../device/fdtd/port-modes.ts";
import { type ProbePlan, pointsOf } from "../../device/fdtd/probe.ts";
import type { Experiment, PulseResult } from "../../device/fdtd/pulse.ts";
import { type Pulse, type WaveImage, imagesOf } from "../../device/fdtd/superposition.ts";
import { COMPONENTS, type FieldMap, type Samples } from "../../device/wave/maps.ts";
import { completeMatrix } from "../../device/wave/symmetry.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex, ComplexArray } from "../../numerics/complex.ts";
import type { MonitorResult } from "../wave/result.ts";

/** Of free space, in Ω. */
const IMPEDANCE = 376.730313;

const entryOf = ({ re, im }: ComplexArray, index: number): Complex => C.complex(re[index], im[index]);

export class Combination {
  private readonly images: WaveImage[];
  private readonly places: Map<number, number>;

  constructor(
    private readonly model: Model,
    private readonly experiment: Experiment,
    private readonly results: ReadonlyMap<Pulse, PulseResult>,
  ) {
    this.images = imagesOf(model, experiment.modes);
    this.places = new Map(experiment.frequencies.map((frequency, f) => [frequency, f]));
  }

  matrixAt(frequency: number): ComplexArray {
    const { waves, plan } = this.model.request;
    const s = C.complexArray(waves.count ** 2);
    for (const input of plan.inputs) {
      for (const { pulse, result, factor } of this.termsOf(input, frequency)) {
        this.images.forEach((image, to) => {
          const wave = result.outgoing[image.mode];
          if (!wave) return;
          const term = C.mul(entryOf(wave, this.places.get(frequency)!), factor);
          s.re[input * waves.count + to] += image.shareIn(pulse.parity) * term.re;
          s.im[input * waves.count + to] += image.shareIn(pulse.parity) * term.im;
        });
      }
    }
    return completeMatrix(plan, s);
  }

  indices(): Record<string, number> {
    const { request, timing } = this.model;
    const frequency = frequencyOf(request.fieldWavelength);
    const weights = lagrangeWeights(modeFrequencies(timing), frequency);
    const indexOf = ({ profiles }: PortMode): number =>
      profiles.reduce((sum, { beta }, i) => sum + weights[i] * beta.re, 0) / frequency;
    return Object.fromEntries(
      this.images.map(({ mode }, wave) => [request.waves.names[wave], indexOf(this.experiment.modes[mode])]),
    );
  }

  maps({ maps }: Recording): FieldMap[] {
    const { plan, waves } = this.model.request;
    return maps.map(({ sheet, probes }) => ({
      ...emptyMap(sheet, probes[0].places, this.model),
      fields: plan.inputs.map((input) => {
        const all = probes.map((probe, c) => {
          const unit = Math.sqrt(c < 3 ? 2 * IMPEDANCE : 2 / IMPEDANCE);
          return [COMPONENTS[c], this.fieldOf(input, probe, 0, unit)] as const;
        });
        const present = all.filter(([, { re }]) => re.some((value) => value !== 0));
        return { input: waves.names[input], components: Object.fromEntries(present) };
      }),
    }));
  }

  fluxes({ fluxes }: Recording): MonitorResult[] {
    const { plan, waves, grid } = this.model.request;
    return fluxes.map(({ name, terms }) => {
      const powerOf = (input: number, f: number): number =>
        terms.reduce((total, term) => {
          const [e, h] = [term.e, term.h].map((probe) => this.fieldOf(input, probe, f, 1));
          return term.areas.reduce(
            (sum, area, i) => sum + area * (e.re[i] * h.re[i] + e.im[i] * h.im[i]),
            total,
          );
        }, 0);
      const spectra = plan.inputs.map((input) => [
        waves.names[input],
        grid.wavelength.map((_, f) => powerOf(input, f)),
      ]);
      return { name, power: Object.fromEntries(spectra) as MonitorResult["power"] };
    });
  }

  /** The pulses that make up an input, each with the factor on its readings. */
  private termsOf(
    input: number,
    frequency: number,
  ): { pulse: Pulse; result: PulseResult; factor: Complex }[] {
    const image = this.images[input];
    return [...this.results]
      .filter(([pulse]) => pulse.mode === image.mode)
      .map(([pulse, result]) => {
        const sent = entryOf(result.incoming, this.places.get(frequency)!);
        return { pulse, result, factor: C.div(C.complex(image.shareIn(pulse.parity)), sent) };
      });
  }

  private fieldOf(input: number, probe: ProbePlan, f: number, unit: number): Samples {
    const points = pointsOf(probe);
    const field = { re: new Float32Array(points), im: new Float32Array(points) };
    for (const { pulse, result, factor } of this.termsOf(input, probe.frequencies[f])) {
      // Each mirror doubles the power that the grid holds.
      const { re: a, im: b } = C.scale(factor, unit / Math.SQRT2 ** pulse.parity.filter(Boolean).length);
      const { re, im } = result.spectra[this.experiment.probes.indexOf(probe)];
      for (let i = 0, at = f * points; i < points; i++, at++) {
        field.re[i] += a * re[at] - b * im[at];
        field.im[i] += a * im[at] + b * re[at];
      }
    }
    return field;
  }
}
