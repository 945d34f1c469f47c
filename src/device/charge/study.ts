import { formatMeasure, formatNumber } from "../../design/format-number.ts";
import { quote, warning } from "../../design/problem.ts";
import { type HeatProblem, buildHeatProblem, checkSink } from "../heat/problem.ts";
import { type Efficiency, Heater, keepsFields } from "../heat/study.ts";
import { type CarrierEffect, Coupling, type ModeRequest } from "../physics/coupling.ts";
import type { BiasPoint, ModeAtRest, StepResponse, Stop } from "../physics/figures.ts";
import { CM_PER_UM } from "../physics/library.ts";
import type { Model } from "../physics/model.ts";
import { findTerminal } from "../physics/terminals.ts";
import { failSection } from "../section.ts";
import type { Steps } from "../steps.ts";
import { sumOf, transfer } from "../volumes/sample.ts";
import { type Device, buildDevice } from "./device.ts";
import { chargeMap, jouleHeat } from "./maps.ts";
import { admittance, quasiStaticCapacitance } from "./small-signal.ts";
import { ChargeSolver, NoConvergence } from "./solver.ts";

type Heating = "joule" | "uniform";

/** In Hz: above the slow response of minority carriers, and below a modulator's corner. */
const PROBE_FREQUENCY = 1e9;
/** In V/µm. Silicon breaks down near here. */
const AVALANCHE = 150;

interface BiasRequest {
  contact?: string;
  biases: number[];
  reportAt?: number;
  frequency?: number;
  heating?: Heating;
  transient?: boolean;
  mode?: ModeRequest;
  fields: boolean;
}

/** Turns a failure to converge into a warning, or into an error when there is no point to keep. */
export function stopAt(model: Model, bias: number, caught: unknown, kept: number): Stop {
  if (!(caught instanceof NoConvergence)) throw caught;
  const { name } = model.section;
  const failure = `did not converge at ${formatMeasure(bias, "V")}: ${caught.message}.`;
  if (kept === 0) failSection(model.section, "no-convergence", failure);
  const message = `Cross-section ${quote(name)} ${failure} The ${kept === 1 ? "point before it is" : `${kept} points before it are`} kept.`;
  model.problems.push(warning("no-convergence", message, { crossSection: name }));
  return { bias, reason: caught.message };
}

/** A sweep of bias, with its heat and its mode. Its fields fill as `run` goes on. */
export class BiasStudy {
  readonly device: Device;
  readonly terminal: number;
  readonly points: BiasPoint[] = [];
  stopped?: Stop;
  mode?: ModeAtRest;
  /** The point at which figures are quoted, and the part of its change of index that is due to carriers. */
  reported?: BiasPoint;
  carrierIndex = 0;
  rcTime?: number;
  efficiency?: Record<Heating, Efficiency>;
  step?: StepResponse;
  private readonly solver: ChargeSolver;
  readonly heat?: HeatProblem;
  private heater?: Heater;
  private optics?: { coupling: Coupling; effect: CarrierEffect; index: number; loss: number };
  private readonly doubted = new Set<string>();

  /** Throws a `DesignError` for whatever would stop a solve. */
  constructor(
    private readonly model: Model,
    readonly request: BiasRequest,
  ) {
    if (request.heating) checkSink(model);
    this.device = buildDevice(model, Math.max(...[...request.biases, request.reportAt ?? 0].map(Math.abs)));
    this.terminal = findTerminal(model, this.device.terminals, request.contact);
    const { name, voltage } = this.device.terminals[this.terminal];
    if (voltage !== 0)
      model.problems.push(
        model.entry("contacts", name).warning("no-effect", "its voltage does nothing while it is swept."),
      );
    this.solver = new ChargeSolver(this.device);
    this.heat = request.heating && buildHeatProblem(model, this.device.grid);
  }

  *run(): Steps<void> {
    const { model, request, solver, terminal, points, device } = this;
    const { biases } = request;
    const reportAt = request.reportAt ?? biases.reduce((a, b) => (Math.abs(b) >= Math.abs(a) ? b : a));
    let [bias, joule]: [number, Float64Array?] = [0];
    try {
      const coupling = request.mode && (yield* Coupling.solve(model, request.mode));
      yield* solver.start(terminal);
      if (coupling) this.couple(coupling);
      yield;
      this.heater = this.heat && new Heater(this.heat, this.heat.sources, coupling);
      const isSwept = biases.some((one) => Math.abs(one - reportAt) < 1e-9);
      for (const [i, next] of (isSwept ? biases : [...biases, reportAt]).entries()) {
        yield* solver.setVoltage(terminal, (bias = next));
        const isReported = Math.abs(bias - reportAt) < 1e-9;
        const point = this.measure(
          bias,
          request.fields && (isReported || keepsFields(i, biases.length, device.grid)),
        );
        if (i < biases.length) points.push(point);
        if (!isReported) continue;
        this.report(point);
        joule = this.heater && this.heatOf("joule");
      }
    } catch (caught) {
      this.stopped = stopAt(model, bias, caught, points.length);
    }
    this.optics?.coupling.check([this.optics.index, ...points.map(({ mode }) => mode!.deltaIndex)]);
    if (!this.heater || !joule) return;
    yield;
    const heats = { joule, uniform: this.spread(sumOf(joule)) };
    this.efficiency = {
      joule: this.heater.efficiency(heats.joule),
      uniform: this.heater.efficiency(heats.uniform),
    };
    if (request.transient) this.step = yield* this.heater.respond(heats[request.heating!]);
  }

  private couple(coupling: Coupling): void {
    const { grid, semiconductor } = this.device;
    const effect = coupling.carrierEffect(grid, (site) => semiconductor[site] !== undefined);
    const [electrons, holes] = this.solver.equations.density;
    const { index, loss } = effect(electrons, holes);
    this.optics = { coupling, effect, index, loss: coupling.atRest.loss };
    this.mode = { ...coupling.atRest, nEff: coupling.atRest.nEff + index, loss: coupling.atRest.loss + loss };
  }

  /** A power in W/µm, evenly over the semiconductors that carry current, on the grid for heat. */
  private spread(power: number): Float64Array {
    const { grid, semiconductor } = this.device;
    const areas = Float64Array.from(grid.sites.area, (area, site) => (semiconductor[site] ? area : 0));
    const density = power / sumOf(areas);
    return this.move(areas.map((area) => area * density));
  }

  private move(amounts: Float64Array): Float64Array {
    const moved = transfer(this.device.grid, this.heat!.grid, amounts);
    if (Math.abs(sumOf(moved) - sumOf(amounts)) > 1e-3 * sumOf(amounts.map(Math.abs)))
      this.model
        .settings("thermal")
        .fail("window", "the window leaves out some of the semiconductor that is heated. Widen it.");
    return moved;
  }

  private heatOf(heating: Heating): Float64Array {
    const heat = jouleHeat(this.solver);
    return heating === "joule" ? this.move(heat) : this.spread(sumOf(heat));
  }

  private doubt(code: string, bias: number, reason: string): void {
    if (this.doubted.has(code)) return;
    this.doubted.add(code);
    const { name } = this.model.section;
    this.model.problems.push(
      warning(code, `Cross-section ${quote(name)}, from ${formatMeasure(bias, "V")}: ${reason}`, {
        crossSection: name,
      }),
    );
  }

  /** The strongest field along a link of semiconductor, in V/µm. */
  private peakField(): number {
    const { grid, unknown, semiconductor, constants } = this.device;
    const { from, to, length } = grid.links;
    const { state } = this.solver;
    const steepest = from.reduce(
      (most, site, link) =>
        semiconductor[site]
          ? Math.max(most, Math.abs(state.difference(unknown[0][site], unknown[0][to[link]])) / length[link])
          : most,
      0,
    );
    return steepest * constants.thermalVoltage;
  }

  private measure(bias: number, mapped: boolean): BiasPoint {
    const { solver, terminal, device, optics, heater } = this;
    const { frequency, heating } = this.request;
    const currents = solver.currents().map((current) => current * CM_PER_UM);
    // An insulated contact passes no current, so that the others' is all rounding.
    if (solver.imbalance() > 1e-4 && Math.max(...currents.map(Math.abs)) > 1e-24)
      this.doubt(
        "current-balance",
        bias,
        "the currents do not sum to zero, so the smallest are unsure. A region may be floating.",
      );
    if (Math.abs(bias) > 5 && this.peakField() > AVALANCHE)
      this.doubt(
        "breakdown",
        bias,
        `the field passes ${formatNumber(AVALANCHE)} V/µm. A real device would break down, which is not modelled.`,
      );
    if (!frequency && solver.floating.count > 1)
      this.doubt(
        "floating-capacitance",
        bias,
        "several regions float, so rounding can spoil the quasi-static capacitance. Set a frequency to measure it.",
      );
    const perCm = frequency
      ? admittance(solver, terminal, frequency).im / (2 * Math.PI * frequency)
      : quasiStaticCapacitance(solver, terminal);
    const { deltaIndex: thermal = 0, ...heat } = heater?.warm(this.heatOf(heating!), mapped) ?? {};
    const point: BiasPoint = {
      bias,
      current: currents[terminal],
      currents: Object.fromEntries(device.terminals.map(({ name }, i) => [name, currents[i]])),
      capacitance: perCm * CM_PER_UM,
      power: sumOf(currents, solver.voltages),
      fields: mapped ? chargeMap(solver) : undefined,
      ...heat,
    };
    if (optics) {
      const { index, loss } = optics.effect(solver.equations.density[0], solver.equations.density[1]);
      const deltaIndex = index - optics.index + thermal;
      point.mode = { deltaIndex, phase: optics.coupling.phaseOf(deltaIndex), loss: optics.loss + loss };
    }
    return point;
  }

  private report(point: BiasPoint): void {
    const { optics, solver, terminal } = this;
    this.reported = point;
    if (!optics) return;
    this.carrierIndex =
      optics.effect(solver.equations.density[0], solver.equations.density[1]).index - optics.index;
    const omega = 2 * Math.PI * PROBE_FREQUENCY;
    // Only a junction that blocks is a capacitor behind a resistor.
    if (Math.abs(point.current) > 1e-9 * omega * point.capacitance) return;
    const { re, im } = admittance(solver, terminal, PROBE_FREQUENCY);
    if (re > 0 && im > 0) this.rcTime = re / (omega * im);
  }
}
