import { parseDesign, runAnalysis } from "./run.ts";
import type { SpectrumResult } from "./spectrum.ts";
import { splitElement } from "../design/names.ts";
import { emptyDesign } from "../design/empty.ts";
import type { RawSettings } from "../design/schema.ts";
import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";
import { libraryComponentOf } from "../components/lookup.ts";

interface Measured extends SpectrumResult {
  /** One element, such as "P0->P1", at one point. */
  at: (element: string, point?: number) => Complex;
}

/** For tests: the spectrum of one part with every port led out under its own name. */
export async function measure(
  component: string,
  settings: RawSettings = {},
  wavelength = { start: 1.55, stop: 1.55, points: 1 },
): Promise<Measured> {
  const part = { component, settings };
  const ports = libraryComponentOf(emptyDesign(), part)!.ports.map(({ name }) => [name, `part,${name}`]);
  const design = parseDesign({
    version: 1,
    instances: { part },
    ports: Object.fromEntries(ports),
    analyses: { spectrum: { type: "spectrum", wavelength } },
  });
  const result = (await runAnalysis(design)) as SpectrumResult;
  function at(element: string, point = 0): Complex {
    const { from, to } = splitElement(element)!;
    const values = result.s[`${from}->${to}`];
    return values ? C.complex(values.re[point], values.im[point]) : C.ZERO;
  }
  return { ...result, at };
}
