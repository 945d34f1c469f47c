import { type SData, unpackSData } from "../../components/s-data-table.ts";
import { bandOf } from "../../design/band.ts";
import { formatCount } from "../../design/limits.ts";
import { own } from "../../design/names.ts";
import { type Problem, fail, note, problemsOf, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { suggest } from "../../design/suggest.ts";
import { validateOrThrow } from "../../design/validate.ts";
import { sDataOfSpectrum } from "../../formats/s-data/from-spectrum.ts";
import { isOptical } from "../../formats/s-data/properties.ts";
import { spectrumSchema } from "../metrics/schema.ts";
import { prepareResponse, solveInBatches } from "../response.ts";
import type { RunContext } from "../types.ts";
import { SettingReader } from "./reader.ts";
import { renormalised } from "./response.ts";
import { DEFAULT_IMPEDANCE, type VectorFitSettings, rfSchema } from "./settings.ts";
import { prepareRf, solveRf } from "./solve.ts";

/** What is fitted. Its convention is that of its domain. */
interface FitSource {
  data: SData;
  /** Of an electrical source: the reference resistance of each port. */
  resistances?: number[];
  /** Of a circuit, which can be solved at other frequencies too. */
  solve?: (frequency: Float64Array) => Promise<SData>;
}

const [FEWEST_POINTS, MOST_POINTS] = [4, 20_001];

function checkPoints({ length }: Float64Array, field: string, read: SettingReader): void {
  if (length < FEWEST_POINTS || length > MOST_POINTS)
    read.refuse(
      field,
      `a fit takes from ${FEWEST_POINTS} to ${formatCount(MOST_POINTS)} points, and it has ${formatCount(length)}.`,
    );
}

function ofData(design: Design, name: string, settings: VectorFitSettings, read: SettingReader): FitSource {
  const stored = own(design.data, name);
  if (!stored)
    return read.refuse(
      "data",
      `the design has no data ${quote(name)}.${suggest(name, Object.keys(design.data ?? {}))}`,
    );
  let data: SData;
  try {
    data = unpackSData(stored);
  } catch (caught) {
    return read.refuse("data", `${quote(name)} is damaged: ${problemsOf(caught)[0].message}.`);
  }
  checkPoints(data.frequency, "data", read);
  const convention = isOptical(bandOf(data.frequency)) ? "optical" : "electrical";
  if (convention !== data.convention) {
    const elements = data.elements.map((element) => ({
      ...element,
      values: { ...element.values, im: element.values.im.map((x) => -x) },
    }));
    data = { ...data, convention, elements };
  }
  if (convention === "optical") return { data };
  if (data.ports.some(({ modes }) => modes > 1))
    read.refuse("data", `${quote(name)} is electrical, and has several modes at a port.`);
  const resistance = read.number("impedance", settings.impedance ?? DEFAULT_IMPEDANCE, "Ω", "above zero");
  return { data, resistances: data.ports.map(() => resistance) };
}

async function ofAnalysis(
  design: Design,
  name: string,
  read: SettingReader,
  context: RunContext,
  problems: Problem[],
): Promise<FitSource> {
  const [entry, path, place] = [design.analyses[name], ["analyses", name], { analysis: name }];
  if (entry.type === "spectrum") {
    const response = prepareResponse(design, validateOrThrow(spectrumSchema, entry, path, place), name, {
      probes: {},
    });
    checkPoints(response.grid.frequency, "analysis", read);
    problems.push(...response.problems);
    const solve = async (frequency: Float64Array): Promise<SData> => {
      const values = await solveInBatches(response, frequency, context);
      const s = Object.fromEntries(response.names.map((element, k) => [element, values[k]]));
      return sDataOfSpectrum(
        { frequency, s },
        response.network.circuit.ports.map((port) => port.name),
      );
    };
    return { data: await solve(response.grid.frequency), solve };
  }
  const settings = validateOrThrow(rfSchema, entry, path, place);
  const { network, frequency } = prepareRf(design, settings, new SettingReader(design, name), problems);
  checkPoints(frequency, "analysis", read);
  if (network.names.length === 0)
    fail("no-ports", "The design has no RF port, so it has no S parameters to fit.");
  const response = await solveRf(network, frequency, context);
  const resistances = response.ports.map(({ impedance }) => impedance.re[frequency.length >> 1]);
  if (response.ports.some(({ impedance }) => impedance.im.some(Boolean)))
    problems.push(
      note("renormalised", "The fit takes its waves against the real part of each port's impedance."),
    );
  return {
    data: renormalised(response, resistances),
    resistances,
    solve: async (others) => renormalised(await solveRf(network, others, context), resistances),
  };
}

export async function fitSource(
  design: Design,
  settings: VectorFitSettings,
  read: SettingReader,
  context: RunContext,
  problems: Problem[],
): Promise<FitSource> {
  if (settings.data !== undefined && settings.analysis !== undefined)
    read.refuse("data", 'give "data" or "analysis", not both.');
  const names = Object.keys(design.analyses).filter((name) =>
    ["spectrum", "rf"].includes(design.analyses[name].type),
  );
  const name = settings.analysis ?? names.at(0);
  const source = settings.data === undefined ? undefined : ofData(design, settings.data, settings, read);
  if (settings.impedance !== undefined && !source?.resistances)
    read.refuse("impedance", "it applies only to electrical data.");
  if (source) return source;
  if (name === undefined)
    return read.refuse("analysis", "there is nothing to fit. Add a spectrum, an RF analysis or S data.");
  if (!names.includes(name))
    read.refuse(
      "analysis",
      `the design has no spectrum or RF analysis ${quote(name)}.${suggest(name, names)}`,
    );
  return ofAnalysis(design, name, read, context, problems);
}
