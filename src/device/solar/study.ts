import { linspace } from "../../design/grid.ts";
import type { Light } from "../../design/physics-schema.ts";
import { monotoneCubic } from "../../numerics/interpolate.ts";
import { type Device, POTENTIAL, buildDevice } from "../charge/device.ts";
import { chargeMap } from "../charge/maps.ts";
import { ChargeSolver, NoConvergence } from "../charge/solver.ts";
import { stopAt } from "../charge/study.ts";
import { keepsFields } from "../heat/study.ts";
import type { QuantumEfficiency, SolarPoint, Stop } from "../physics/figures.ts";
import { CM_PER_UM } from "../physics/library.ts";
import type { Model } from "../physics/model.ts";
import { findTerminal } from "../physics/terminals.ts";
import type { Steps } from "../steps.ts";
import { sumOf } from "../volumes/sample.ts";
import { type Sunlight, readLight } from "./light.ts";
import { Rays } from "./rays.ts";

/** In V: the stride of the search for open circuit, and where it gives up. */
const [STRIDE, HIGHEST] = [0.1, 6];
const CURVE_POINTS = { line: 41, plane: 17 };

/** The terminal whose contacts lie on the most p-type material. */
function findAnode({ terminals, terminalOf, unknown, net, semiconductor }: Device): number {
  const levels = terminals.map((_, terminal) => {
    const own = net.filter(
      (__, site) => semiconductor[site] && terminalOf[unknown[POTENTIAL][site]] === terminal,
    );
    return own.length > 0 ? sumOf(own) / own.length : Infinity;
  });
  return levels.indexOf(Math.min(...levels));
}

/** The light I-V curve of a cell, and its figures. Currents are in A/cm² of lit area. */
export class SolarStudy {
  readonly device: Device;
  readonly light: Sunlight;
  readonly terminal: number;
  readonly points: SolarPoint[] = [];
  stopped?: Stop;
  shortCircuit?: number;
  openCircuit?: number;
  best?: SolarPoint;
  quantumEfficiency?: QuantumEfficiency;
  /** If every pair were collected. */
  absorbedCurrent = 0;
  /** In cm⁻³/s. */
  peakGeneration = 0;
  planned: number;
  private readonly solver: ChargeSolver;
  private readonly rays: Rays;
  private readonly generation: Float64Array;
  /** The sign of the bias at which the cell gives power. */
  direction = 1;
  private bias = 0;

  constructor(
    private readonly model: Model,
    private readonly request: { contact?: string; light?: Light; biases?: number[] },
  ) {
    this.light = readLight(model, request.light);
    this.device = buildDevice(model, Math.max(0, ...(request.biases ?? []).map(Math.abs)), this.light.side);
    this.terminal =
      request.contact === undefined
        ? findAnode(this.device)
        : findTerminal(model, this.device.terminals, request.contact);
    this.solver = new ChargeSolver(this.device);
    this.rays = new Rays(this.device, this.light);
    this.generation = new Float64Array(this.device.grid.sites.count);
    this.planned = request.biases?.length ?? CURVE_POINTS[this.device.grid.uniformAlong ? "line" : "plane"];
  }

  *run(): Steps<void> {
    const { solver, device, generation, rays, model, request } = this;
    for (const { wavelength, photons } of this.light.lines) {
      yield;
      rays.absorb(wavelength).pairs.forEach((pairs, site) => (generation[site] += photons * pairs));
    }
    this.absorbedCurrent = (device.constants.charge * sumOf(generation)) / rays.width;
    if (!(this.absorbedCurrent > 0))
      model
        .settings("light")
        .fail(
          "light",
          "no semiconductor absorbs any of it. Check its wavelength and side, and what covers the cell.",
        );
    this.peakGeneration = generation.reduce(
      (most, pairs, site) =>
        Math.max(most, pairs / (device.grid.sites.area[site] * CM_PER_UM ** 2 || Infinity)),
      0,
    );
    try {
      yield* solver.start(this.terminal);
      yield* solver.illuminate(generation);
      this.direction = solver.currents()[this.terminal] > 0 ? -1 : 1;
      this.shortCircuit = (yield* this.visit(0)).current;
      this.quantumEfficiency = yield* this.findQuantumEfficiency();
      if (request.biases) yield* this.sweep(request.biases, this.points);
      this.openCircuit =
        this.shortCircuit > 1e-7 * this.absorbedCurrent
          ? yield* this.findOpenCircuit(this.shortCircuit)
          : undefined;
      if (this.openCircuit === undefined) {
        model.problems.push(
          model
            .settings("light")
            .warning("no-power", "the cell gives no power. It needs a junction between its contacts."),
        );
        if (!request.biases) yield* this.sweep([0], this.points);
      } else yield* this.findBest(this.openCircuit);
    } catch (caught) {
      this.stopped = stopAt(model, this.bias, caught, this.points.length);
    }
  }

  private *visit(bias: number, mapped = false): Steps<SolarPoint> {
    yield* this.solver.setVoltage(this.terminal, (this.bias = bias));
    const current = (-this.direction * this.solver.currents()[this.terminal]) / this.rays.width;
    return { bias, current, fields: mapped ? chargeMap(this.solver, this.generation) : undefined };
  }

  private *sweep(biases: readonly number[], into: SolarPoint[]): Steps<void> {
    for (const [i, bias] of biases.entries()) {
      into.push(
        yield* this.visit(
          bias,
          into === this.points && (i === 0 || keepsFields(i, biases.length, this.device.grid)),
        ),
      );
    }
  }

  /** The current that is lost grows nearly exponentially, so the secant is taken on its logarithm. */
  private *findOpenCircuit(shortCircuit: number): Steps<number | undefined> {
    let [low, high] = [
      { volts: 0, level: -Infinity },
      { volts: Infinity, level: Infinity },
    ];
    for (let volts = STRIDE, tries = 0; volts <= HIGHEST;) {
      const { current } = yield* this.visit(this.direction * volts);
      const level = Math.log(Math.max(1 - current / shortCircuit, 1e-300));
      if (Math.abs(level) < 1e-5) return volts;
      if (level < 0) low = { volts, level };
      else high = { volts, level };
      if (high.volts === Infinity) volts += STRIDE;
      else if (++tries > 60) throw new NoConvergence("the search for open circuit did not settle");
      else if (low.volts === 0) volts = high.volts * Math.exp(-high.level);
      else
        volts =
          low.volts +
          (high.volts - low.volts) * (tries % 4 === 0 ? 0.5 : low.level / (low.level - high.level));
    }
    return undefined;
  }

  private *findBest(openCircuit: number): Steps<void> {
    const { direction } = this;
    const curve = this.request.biases ? [] : this.points;
    const count = CURVE_POINTS[this.device.grid.uniformAlong ? "line" : "plane"];
    // The points crowd towards open circuit, where the curve bends.
    const volts = Array.from(linspace(1, 0, count), (t) => openCircuit * (1 - t * (0.15 + 0.85 * t * t)));
    yield* this.sweep(
      volts.map((value) => direction * value),
      curve,
    );
    const currentAt = monotoneCubic(
      volts,
      curve.map(({ current }) => current),
    );
    const best = linspace(0, openCircuit, 4001).reduce((a, b) =>
      b * currentAt(b) > a * currentAt(a) ? b : a,
    );
    this.best = yield* this.visit(direction * best, true);
  }

  /** The answer to a little more light of each wavelength, at short circuit under the cell's own light. */
  private *findQuantumEfficiency(): Steps<QuantumEfficiency> {
    const { solver, device, rays, light } = this;
    const { system } = solver.equations;
    const gap = Math.min(...new Set(device.semiconductor.map((material) => material?.gap ?? Infinity)));
    const longest = Math.min(500, Math.ceil((100 * 1.24 * 1.09) / gap));
    // With one absorption for all wavelengths, only the light's own means anything.
    const wavelength =
      light.absorption === undefined
        ? Array.from({ length: Math.max(longest, 40) - 29 }, (_, i) => (30 + i) / 100)
        : [light.lines[0].wavelength];
    const result: QuantumEfficiency = { wavelength, external: [], internal: [], reflected: [] };
    for (const at of wavelength) {
      yield;
      const { pairs, reflected } = rays.absorb(at);
      const added = new Float64Array(device.size);
      for (const own of device.unknown.slice(1))
        pairs.forEach((value, site) => value > 0 && (added[own[site]] -= value));
      const balances = system.times({ re: solver.cancel(added) }).re.map((value, i) => value + added[i]);
      const collected =
        (-this.direction * solver.currents(balances)[this.terminal]) / device.constants.charge;
      result.external.push(collected / rays.width);
      result.internal.push(sumOf(pairs) > 0 ? collected / sumOf(pairs) : null);
      result.reflected.push(reflected);
    }
    return result;
  }
}
