import { type Estimate, THREAD_BYTES, refusalOf } from "../wave/estimate.ts";
import { FACES } from "../wave/settings.ts";
import { cellsOf } from "./lines.ts";
import type { Model } from "./model.ts";
import { placesOn, sheetsOf } from "./monitors.ts";
import { GROUP, MEMORY } from "./offsets.ts";
import { countPulses } from "./superposition.ts";

/** On a recent laptop, with the absorbing layers and the usual monitors. */
const CELLS_PER_SECOND = 1.5e8;
const SPECTRUM_TERMS_PER_SECOND = 3e8;
/** For each unknown of a port's window, parity and frequency. */
const MODE_SECONDS = 2e-5;
const MODE_BYTES = 2000;

/** `points` are the samples along a map. */
export function estimateOf(model: Model, points: number): Estimate {
  const { domain, timing, request, dispersions, sites, slabs } = model;
  const cells = domain.axes.map(cellsOf);
  const total = cells.reduce((all, count) => all * (count + 1), 1);
  const absorbing = domain.axes.reduce(
    (sum, { layers }, axis) => sum + (layers[0] + layers[1]) / cells[axis],
    0,
  );
  // A drawn material is taken to fill half of its slabs.
  const poles = slabs.reduce((sum, { bottom, top, regions }) => {
    const planes = domain.axes[2].lines.filter((z) => z >= bottom && z <= top).length / (cells[2] + 1);
    const shareOf = (m: number): number => (m === 0 ? 1 : regions[m].points.length > 0 ? 0.5 : 0);
    return dispersions.reduce(
      (more, fits, m) => more + planes * shareOf(m) * fits.flatMap((fit) => fit.poles).length,
      sum,
    );
  }, 0);
  const windows = sites.map(({ plane, halved }) =>
    plane.window.reduce((all, [from, to]) => all * (to - from), 2 * 2 ** halved.length),
  );
  const kept = sheetsOf(model).reduce((sum, sheet, i) => {
    const map = points > 0 ? placesOn(sheet, points, model).reduce((all, { length }) => all * length, 6) : 0;
    const samples = domain.axes.reduce((all, { lines, mirror }, axis) => {
      const isInside = (line: number): boolean =>
        line >= sheet.spans[axis][0] && line <= sheet.spans[axis][1];
      const images = mirror === undefined ? 0 : lines.filter((line) => isInside(2 * mirror - line)).length;
      return all * (axis === sheet.normal ? 1 : 1 + images + lines.filter(isInside).length);
    }, 4);
    return sum + map + (i > 0 ? samples * request.grid.wavelength.length : 0);
  }, 0);
  const solves = countPulses(model);
  const steps = timing.expected / timing.step;
  const perStep =
    (total * (1 + poles / 6)) / CELLS_PER_SECOND + kept / timing.stride / SPECTRUM_TERMS_PER_SECOND;
  const sheets = 12 * (cells[0] + 1) * (cells[1] + 1) * slabs.length * dispersions.length;
  // Each pulse has its readings. They make one set for each input, which is kept, and handed out as a copy.
  const copies = 1 + solves + 2 * request.plan.inputs.length;
  const bytes =
    THREAD_BYTES +
    (total * ((2.5 + poles) * GROUP + absorbing * MEMORY)) / 4 +
    sheets +
    8 * kept * copies +
    MODE_BYTES * Math.max(...windows);
  return {
    bounds: Object.fromEntries(FACES.map((face, i) => [face, domain.spans[i >> 1][i % 2]])),
    cells,
    unknowns: 6 * total,
    solves,
    seconds: solves * steps * perStep + 3 * MODE_SECONDS * windows.reduce((sum, size) => sum + size, 0),
    bytes,
    refusal: refusalOf(6 * total, bytes),
  };
}
