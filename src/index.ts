import * as engine from "./analyses/run.ts";
import { DesignError, type Problem } from "./design/problem.ts";
import type { Design as EngineDesign } from "./design/schema.ts";
import { designOfNetlist, parseNetlistText } from "./formats/geometry-netlist/index.ts";
import { registerDefinition } from "./library/component.ts";
import { reportLayout } from "./library/layout.ts";
import { readGivenDesign } from "./library/read-design.ts";
import { checkRunArguments } from "./library/run-arguments.ts";
import type { Stepper, StepperOptions } from "./library/stepper-types.ts";
import { stepperOf } from "./library/stepper.ts";
import { provideNodeWorkers } from "./library/threads.ts";
import type { AnalysisResult, ComponentDefinition, Design, RunOptions } from "./library/types.ts";

export { DesignError };
export type { Place, Problem } from "./design/problem.ts";
export type * from "./library/stepper-types.ts";
export type * from "./library/types.ts";

const parsed = new WeakSet<object>();

/** Reads a design from JSON text, its bytes or an object. Throws a `DesignError` that lists each fault of form. */
export function parseDesign(json: unknown): Design {
  const design = readGivenDesign(json);
  parsed.add(design);
  return design;
}

/**
 * Makes a design of a netlist with geometry: JSON or YAML text, or an object. Throws a `DesignError`.
 * What had to be assumed is in the design's `import_report`.
 */
export function parseNetlist(netlist: string | object): Design {
  const { design, problems } = designOfNetlist(
    typeof netlist === "string" ? parseNetlistText(netlist) : netlist,
  );
  const assumptions = problems.map(({ severity, message }) => ({ severity, message }));
  return parseDesign({ ...design, import_report: { source: design.name, assumptions } });
}

/** A placed and routed circuit. Lengths are in µm, and angles in degrees anticlockwise. */
export interface Layout {
  instances: Record<string, { origin: [number, number]; rotation: number; x_reflection: boolean }>;
  /** The exported ports and terminals, pointing out. */
  ports: Record<string, { x: number; y: number; angle: number }>;
  /** Every route and placed guide. `effective_length` is ∫ n_eff ds, if the design's routing gives an index. */
  routes: { name: string; kind: string; length: number; effective_length?: number }[];
  warnings: string[];
  /** With errors, such as a route that cannot fit, and the point at which each lies. */
  problems: (Problem & { at?: readonly [number, number] })[];
  /** Throws a `DesignError` if the layout has an error. */
  write(format: "gds" | "oasis"): Uint8Array;
}

/**
 * Places and routes a design. `wavelength` is that of the effective lengths, by default 1.55 µm.
 *
 * @example
 * writeFileSync("mzi.gds", (await layOut(design)).write("gds"));
 */
export const layOut = async (
  design: Design | object | string,
  options: Omit<RunOptions, "workers"> & { wavelength?: number } = {},
): Promise<Layout> => reportLayout(readGivenDesign(design), options);

/**
 * Runs the named analysis of a design, or its first. A design that did not come from `parseDesign` is
 * parsed here. Rejects with a `DesignError` when the design is at fault.
 *
 * @example
 * const { wavelength, s } = await runAnalysis<SpectrumResult>(design, "spectrum");
 */
export async function runAnalysis<Result extends AnalysisResult = AnalysisResult>(
  design: Design | object | string,
  name?: string,
  options: RunOptions = {},
): Promise<Result> {
  checkRunArguments(name, options);
  const trusted = typeof design === "object" && parsed.has(design);
  const sound = trusted ? (design as EngineDesign) : readGivenDesign(design);
  if ((options.workers ?? 1) > 1) await provideNodeWorkers();
  try {
    return (await engine.runAnalysis(sound, name, options)) as Result;
  } catch (caught) {
    // The caller may have broken the design since it was parsed, which parsing it again will name.
    if (trusted && (caught instanceof TypeError || caught instanceof DesignError)) readGivenDesign(design);
    throw caught;
  }
}

/**
 * Compiles a design for stepping in time. Throws a `DesignError` when the design is at fault.
 *
 * @example
 * const stepper = createStepper(design, { inputs: ["driver"], outputs: ["pd"] });
 * const { values } = stepper.step(1000, { driver: 0.5 }).pd;
 */
export const createStepper = (design: Design | object | string, options: StepperOptions = {}): Stepper =>
  stepperOf(readGivenDesign(design), options);

/**
 * Adds a component that designs can use in this process, or replaces one that was added before.
 *
 * @example
 * registerComponent({
 *   name: "pad",
 *   ports: ["in", "out"],
 *   parameters: { loss: { default: 3, unit: "dB", min: 0 } },
 *   model: (_point, { loss }) => ({ "in->out": 10 ** (-loss / 20) }),
 * });
 */
export function registerComponent<Name extends string = never>(definition: ComponentDefinition<Name>): void {
  registerDefinition(definition);
}
