import { formatNumber } from "../../design/format-number.ts";
import type { Table } from "../types.ts";
import {
  FIGURES,
  FIGURE_NAMES,
  type FieldMaps,
  type Figure,
  type ModeFigures,
  type ModesResult,
} from "./modes-result.ts";

/** From s/µm² to ps/(nm·km), and from dB/µm to dB/cm. */
const [PS_PER_NM_KM, DB_PER_CM] = [1e18, 1e4];

const keyed = <Value>(source: Record<Figure, Value>): Record<string, Value> =>
  Object.fromEntries(FIGURE_NAMES.map((figure) => [FIGURES[figure].key, source[figure]]));

/** The figures of the first mode, the indices of the first of each polarisation, and those of a pair. */
export function metricsOf({ modes, couplings, overlaps }: ModesResult): Record<string, number> {
  const metrics = keyed(modes[0]);
  for (const polarization of ["te", "tm"]) {
    const mode = modes.find((candidate) => candidate.polarization === polarization);
    if (!mode) continue;
    metrics[`n_eff_${polarization}`] = mode.nEff;
    metrics[`n_group_${polarization}`] = mode.nGroup;
  }
  for (const { even, odd, length } of couplings.slice(0, 1)) {
    Object.assign(metrics, {
      n_eff_even: modes[even].nEff,
      n_eff_odd: modes[odd].nEff,
      coupling_length: length,
    });
  }
  if (overlaps) metrics.overlap = Math.max(...overlaps.power[0]);
  return metrics;
}

export function unitsOf({ metrics, uniformAlong }: ModesResult): Record<string, string> {
  const units = Object.values(FIGURES).map(({ key, unit }) => [key, unit]);
  const all = [...units, ["coupling_length", "µm"], ...(uniformAlong ? [["area", "µm"]] : [])];
  return Object.fromEntries(all.filter(([key, unit]) => unit !== "" && key in metrics));
}

const modeJson = (mode: ModeFigures): Record<string, unknown> => ({
  name: mode.name,
  polarization: mode.polarization,
  radiates: mode.radiates,
  ...keyed(mode),
  shape_power: mode.shapePower,
});

const fieldsJson = ({ x, y, modes }: FieldMaps): Record<string, unknown> => ({
  x: [...x],
  y: [...y],
  modes: modes.map((field) =>
    Object.fromEntries(
      Object.entries(field).map(([name, { re, im }]) => [name, { re: [...re], im: [...im] }]),
    ),
  ),
});

export function toJson(result: ModesResult): Record<string, unknown> {
  const { modes, fields, overlaps, sweep } = result;
  return {
    cross_section: result.crossSection,
    wavelength: result.wavelength,
    bend_radius: result.bendRadius,
    modes: modes.map(modeJson),
    mesh: result.mesh,
    couplings: result.couplings,
    overlaps: overlaps && {
      cross_section: overlaps.crossSection,
      modes: overlaps.modes.map(modeJson),
      power: overlaps.power,
    },
    sweep: sweep && {
      target: sweep.axis.target,
      values: sweep.axis.values,
      tracks: sweep.tracks.map((track) => ({ name: track.name, ...keyed(track) })),
      coupling_length: sweep.couplingLength,
    },
    fields: fields && result.exportFields ? fieldsJson(fields) : undefined,
  };
}

const percent = (share: number): string => (100 * share).toFixed(1);

export function summary({ modes, overlaps, sweep, uniformAlong, problems }: ModesResult): Table[] {
  const size = uniformAlong ? "size (µm)" : "area (µm²)";
  const tables: Table[] = [
    {
      columns: [
        "mode",
        "n_eff",
        "±",
        "n_group",
        "loss (dB/cm)",
        "D (ps/nm/km)",
        "TE (%)",
        "in core (%)",
        size,
      ],
      rows: modes.map((mode) => [
        mode.name,
        mode.nEff.toFixed(6),
        formatNumber(mode.meshError, 1),
        mode.nGroup.toFixed(4),
        formatNumber(DB_PER_CM * mode.loss, 4),
        formatNumber(PS_PER_NM_KM * mode.dispersion, 4),
        percent(mode.teFraction),
        percent(mode.confinement),
        formatNumber(mode.area, 4),
      ]),
    },
  ];
  if (overlaps) {
    tables.push({
      title: `Power passed into ${overlaps.crossSection} (%)`,
      columns: ["from", ...overlaps.modes.map(({ name }) => name)],
      rows: modes.map(({ name }, i) => [name, ...overlaps.power[i].map((share) => (100 * share).toFixed(3))]),
    });
  }
  if (sweep) {
    const columns = sweep.tracks.map(({ name, nEff }) => ({ name: `n_eff ${name}`, values: nEff }));
    if (sweep.couplingLength) columns.push({ name: "coupling length (µm)", values: sweep.couplingLength });
    tables.push({
      columns: [sweep.axis.target, ...columns.map(({ name }) => name)],
      rows: sweep.axis.values.map((value, i) => [
        formatNumber(value),
        ...columns.map(({ values }) => formatNumber(values[i] ?? NaN)),
      ]),
    });
  }
  const absent = problems.filter(
    ({ code, severity }) => severity === "note" && ["leaky", "few-modes"].includes(code),
  );
  if (absent.length > 0) tables.push({ columns: ["note"], rows: absent.map(({ message }) => [message]) });
  return tables;
}
