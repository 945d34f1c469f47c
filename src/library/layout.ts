import { z } from "zod";
import { createContext, reportProblems } from "../analyses/context.ts";
import { withSolves } from "../analyses/device/with-solves.ts";
import type { RunOptions } from "./types.ts";
import { layOut, routedLibrary } from "../circuit/routed/lay-out.ts";
import { type RouteLength, routeLengths } from "../circuit/routed/lengths.ts";
import { type Problem, throwIfErrors } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { validateOrThrow } from "../design/validate.ts";
import { writeLayout } from "../formats/layout/index.ts";
import { functionSchema } from "./run-arguments.ts";

interface LayoutReport {
  instances: Record<string, { origin: [number, number]; rotation: number; x_reflection: boolean }>;
  ports: Record<string, { x: number; y: number; angle: number }>;
  routes: (Omit<RouteLength, "effectiveLength"> & { effective_length?: number })[];
  warnings: string[];
  problems: (Problem & { at?: readonly [number, number] })[];
}

const optionsSchema = z.strictObject({
  wavelength: z.number().positive().optional(),
  signal: z.instanceof(AbortSignal, { error: "expected an AbortSignal" }).optional(),
  onProgress: functionSchema.optional(),
});

/** What the library returns and the CLI prints. `write` refuses a layout that has an error. */
export async function reportLayout(
  design: Design,
  options: Omit<RunOptions, "workers"> & { wavelength?: number },
): Promise<LayoutReport & { write: (format: "gds" | "oasis") => Uint8Array }> {
  const { wavelength } = validateOrThrow(optionsSchema, options, ["options"]);
  const { routes, problems } = await withSolves(createContext("layout", options), () =>
    routeLengths(design, wavelength),
  );
  const layout = layOut(design);
  return {
    instances: Object.fromEntries(
      layout.instances.map(({ name, x, y, rotation, mirror }) => [
        name,
        { origin: [x, y], rotation, x_reflection: mirror },
      ]),
    ),
    ports: Object.fromEntries(layout.cell.ports.map(({ name, x, y, angle }) => [name, { x, y, angle }])),
    routes: routes.map(({ effectiveLength, ...route }) => ({
      ...route,
      ...(effectiveLength !== undefined && { effective_length: effectiveLength }),
    })),
    warnings: reportProblems(problems).warnings,
    problems: problems.map(({ severity, code, message, place, at }) => ({
      severity,
      code,
      message,
      place,
      ...(at && { at }),
    })),
    write(format) {
      validateOrThrow(z.enum(["gds", "oasis"]), format, ["format"]);
      throwIfErrors(layout.problems);
      return writeLayout(routedLibrary(layout), format);
    },
  };
}
