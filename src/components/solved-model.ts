import { C0 } from "../design/constants.ts";
import { type Band, bandOf } from "../design/band.ts";
import { linspace } from "../design/grid.ts";
import { own, splitElement, splitWave } from "../design/names.ts";
import { DesignError, type Problem, fail, problemsOf, quote, throwIfErrors } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { Scope } from "../design/scope.ts";
import { BoundedMap, type Lookup, type Solved, lookUp } from "../device/indices/solves.ts";
import { keyOf } from "../device/wave/key.ts";
import { sampleKey, sampleOf, solveBand } from "../device/wave/plane/band.ts";
import type { Frame } from "../device/wave/plane/frame.ts";
import { type Model, buildModel, checkModel } from "../device/wave/plane/model.ts";
import { solveWaves } from "../device/wave/plane/solve.ts";
import { System } from "../device/wave/plane/system.ts";
import { WAVE_DEFAULTS } from "../device/wave/settings.ts";
import { findSolve } from "../device/wave/stored.ts";
import { ONE } from "../numerics/complex.ts";
import { curveThrough } from "./s-data-curve.ts";
import { type SData, unpackSData } from "./s-data-table.ts";
import { solvedDevice } from "./solved-device.ts";
import type { Component, SampledCurve, Settings } from "./types.ts";

type Table = Pick<SData, "frequency" | "elements">;

interface DeviceModel {
  ports: string[];
  band: Band;
  paths: { from: string; to: string; curve: SampledCurve }[];
  problems: Problem[];
}

function* solveInPlane(frame: Frame, key: string): Lookup<Table & { problems: Problem[] }> {
  const { grid, band, plan, waves, layout } = frame.request;
  const { points } = WAVE_DEFAULTS.wavelength;
  const isDense = grid.frequency.length >= points || band.shortest === band.longest;
  const frequency = (
    isDense ? grid.frequency.slice() : linspace(band.shortest, band.longest, points).map((at) => C0 / at)
  ).sort();
  const system = new System();
  let model: Model | undefined;
  const steps = solveBand(frame, [...frequency]);
  let step = steps.next();
  while (!step.done) {
    const samples: Solved[] = [];
    for (const at of step.value) {
      const sample = yield {
        key: sampleKey(frame, key, at),
        subject: `the fields of ${quote(layout.cell.name)}`,
        *run() {
          yield;
          model ??= buildModel(frame);
          return sampleOf(solveWaves(system, model, C0 / at, plan.inputs));
        },
      };
      throwIfErrors(sample.problems);
      samples.push(sample);
    }
    step = steps.next(samples);
  }
  const { matrixAt, problems } = step.value;
  const matrices = Array.from(frequency, (at) => matrixAt(at));
  const elements = plan.known.map((element) => {
    const [re, im] = (["re", "im"] as const).map((part) =>
      Float64Array.from(matrices, (s) => s[part][element]),
    );
    return { ...splitElement(waves.nameOf(element))!, values: { re, im } };
  });
  return { frequency, elements, problems };
}

function modelOf(design: Design, name: string, user: string, scope: Scope): DeviceModel {
  const { request, settings, frame } = findSolve(design, name, user, { scope });
  const key = keyOf(request, settings);
  const stored = own(design.data, name);
  const isFresh = stored?.solved_key === key;
  if (!isFresh && !frame) {
    const state = stored ? "has changed since its result was stored" : "has no stored result";
    fail("stale", `${user}: analysis ${quote(name)} ${state}. Run it, and keep its result in the design.`);
  }
  const doubts = isFresh ? [] : checkModel(buildModel(frame!));
  const { frequency, elements, problems } = isFresh
    ? { ...unpackSData(stored), problems: [] }
    : lookUp(solveInPlane(frame!, key));
  return {
    ports: request.ports.flatMap((port) => (port.modes > 0 ? port.name : [])),
    band: bandOf(frequency),
    paths: elements.map((element) => ({ ...element, curve: curveThrough(frequency, element) })),
    problems: [...doubts, ...problems].filter(({ severity }) => severity === "warning"),
  };
}

class WatchedScope extends Scope {
  readonly used = new Set<string>();

  override lookUp(name: string): ReturnType<Scope["lookUp"]> {
    this.used.add(name);
    return super.lookUp(name);
  }
}

const latest = new BoundedMap<{ used: string[]; inputs: string; model: DeviceModel }>(32);
const byDesign = new WeakMap<Design, Map<string, DeviceModel>>();

/** Drawing the layout would be most of a slider's step, so it is skipped while nothing that it used has changed. */
function latestModelOf(design: Design, name: string, user: string): DeviceModel {
  const { analyses, data, layout_cells, layout_files, technology, materials, parameters } = design;
  const inputsOf = (used: string[]): string =>
    JSON.stringify([
      own(analyses, name),
      own(data, name),
      layout_cells,
      layout_files,
      technology,
      materials,
      used.map((parameter) => own(parameters, parameter)),
    ]);
  const known = latest.get(name);
  if (known && known.inputs === inputsOf(known.used)) return known.model;
  const scope = new WatchedScope(parameters);
  const model = modelOf(design, name, user, scope);
  const used = [...scope.used];
  latest.set(name, { used, inputs: inputsOf(used), model });
  return model;
}

/**
 * A solved device with its S in place: the result stored in the design if that is fresh, or else a 2D solve
 * from the cache or done now. Any other part comes back as it is.
 */
export function withSolvedModel<Part extends { design: Design; component: Component; path: string[] }>(
  part: Part,
  settings: Settings,
): Part {
  const { design, component, path } = part;
  if (component.variant !== solvedDevice.variant) return part;
  const name = settings.text("analysis");
  const models = byDesign.get(design) ?? new Map<string, DeviceModel>();
  byDesign.set(design, models);
  try {
    if (!models.has(name)) models.set(name, latestModelOf(design, name, quote(path.join("/"))));
  } catch (caught) {
    throw new DesignError(
      problemsOf(caught).map((problem) => ({ ...problem, place: { instance: path, ...problem.place } })),
    );
  }
  const { ports, band, paths, problems } = models.get(name)!;
  const model: Component["model"] = (_, scatter) => {
    const stranger = component.ports.find((port) => !ports.includes(port.name));
    if (stranger) {
      scatter.refuse(
        `has a port ${quote(stranger.name)}, but the ports of analysis ${quote(name)} are ${ports.join(", ")}.`,
        stranger.side,
      );
    }
    if (component.ports.some((port) => port.modes !== settings.real("modes")))
      scatter.refuse("needs a plain number of modes.", "modes");
    const carries = (wave: string): boolean => {
      const { port, mode } = splitWave(wave);
      return mode < settings.real("modes") && component.ports.some((candidate) => candidate.name === port);
    };
    for (const { from, to, curve } of paths) {
      if (from <= to && carries(from) && carries(to)) scatter.both(from, to, ONE, curve);
    }
    for (const { code, message } of problems)
      scatter.warn(code, `comes from a doubtful solve. ${message}`, "analysis");
    scatter.limitBand(band, `analysis ${quote(name)}`);
  };
  return { ...part, component: { ...component, model } };
}
