import type { Side } from "../../design/device-schema.ts";
import { note, quote } from "../../design/problem.ts";
import { type Model, describeRegion } from "../physics/model.ts";
import { type Terminal, placeTerminals, readTerminals } from "../physics/terminals.ts";
import { readPatch } from "../physics/zones.ts";
import { failSection } from "../section.ts";
import { type Facet, type Grid, runsAlong } from "../volumes/grid.ts";
import {
  type FluxLaw,
  Groups,
  type Seam,
  findSeams,
  numberUnknowns,
  readFluxLaw,
} from "../volumes/interfaces.ts";
import { meanOver } from "../volumes/sample.ts";
import {
  type Constants,
  type Semiconductor,
  permittivityOf,
  readConstants,
  readSemiconductor,
} from "./constants.ts";
import { type DopingProfile, readDoping } from "./doping.ts";
import { chargeGrid, chargeWindow, hasInsulators } from "./grid.ts";

const FIELDS = ["potential", "electrons", "holes"] as const;
export const POTENTIAL = 0;
const VARIABLES = ["V0", "V1", "n0", "n1", "p0", "p1"];

/** Where a field is not continuous. `field` is its place in `FIELDS`. */
interface Jump {
  field: number;
  law: FluxLaw;
  facets: Facet[];
}

/**
 * A section made ready for drift-diffusion. The unknowns are the potential ψ and the quasi-Fermi potentials,
 * in units of kT/q, with n = nᵢ exp(ψ + offset − φₙ) and p = nᵢ exp(φₚ − ψ − offset).
 */
export interface Device {
  model: Model;
  grid: Grid;
  constants: Constants;
  /** By site. */
  semiconductor: (Semiconductor | undefined)[];
  permittivity: Float64Array;
  net: Float64Array;
  total: Float64Array;
  offset: Float64Array;
  /** By field and site, or −1. The potentials are the first `potentials` of all `size`. */
  unknown: Int32Array[];
  potentials: number;
  size: number;
  terminals: Terminal[];
  /** By unknown: the terminal that fixes it, or −1, and its value at 0 V. */
  terminalOf: Int32Array;
  atRest: Float64Array;
  jumps: Jump[];
  /** Sites on interfaces: their length in µm, with a recombination velocity or a density of fixed charge. */
  surfaces: { site: number; length: number; velocity: number }[];
  sheets: { site: number; length: number; density: number }[];
}

/** The potential at which a site is neutral. */
export const neutralPotential = ({ semiconductor, net, offset }: Device, site: number): number =>
  Math.asinh(net[site] / (2 * semiconductor[site]!.intrinsic)) - offset[site];

/** Whether a gate or a fixed charge may pile carriers up against a surface. */
function isGated(model: Model): boolean {
  const window = chargeWindow(model);
  const isGate = (model.drawn.contacts ?? []).some((contact) => {
    const { box } = readPatch(model, contact, model.entry("contacts", contact.name), window);
    const near = [box.bottom - 1e-4, (box.bottom + box.top) / 2, box.top + 1e-4].flatMap((y) =>
      runsAlong(model.outlines, "x", y, box.left - 1e-4, box.right + 1e-4),
    );
    return !near.some(({ region }) => model.substances[region].kind() === "semiconductor");
  });
  return isGate || (model.drawn.interfaces ?? []).some(({ charge }) => charge !== undefined);
}

/** The sites that carriers can reach from a contact. An undoped island, such as a wafer, is a dielectric. */
function findReached(model: Model, grid: Grid, contactNodes: number[], total: Float64Array): boolean[] {
  const { sites, links, facets, sitesAt } = grid;
  const conducts = sites.region.map((region) => model.substances[region].kind() === "semiconductor");
  const groups = new Groups(sites.count);
  for (let link = 0; link < links.count; link++) groups.join(links.from[link], links.to[link]);
  for (const { sites: pair } of facets) if (pair.every((site) => conducts[site])) groups.join(...pair);
  const touched = new Set(contactNodes.flatMap((node) => sitesAt[node]).map((site) => groups.of(site)));
  const reached = conducts.map((does, site) => does && touched.has(groups.of(site)));
  if (!reached.includes(true))
    failSection(
      model.section,
      "no-contact",
      "has no contact that touches a semiconductor. Move one onto it.",
    );
  const noted = new Set<number>();
  sites.region.forEach((region, site) => {
    if (!conducts[site] || reached[site]) return;
    const island = `has no contact that reaches ${describeRegion(model, region)}`;
    if (total[site] > 0)
      failSection(
        model.section,
        "no-contact",
        `${island}, which is doped. Add one, or keep the doping out of it with a region.`,
      );
    if (noted.has(region)) return;
    noted.add(region);
    const { name } = model.section;
    model.problems.push(
      note("floating", `Cross-section ${quote(name)} ${island}, so it counts as an insulator.`, {
        crossSection: name,
      }),
    );
  });
  return reached;
}

function readSeam(device: Device, { drawn, entry, facets }: Seam): void {
  const carries = (site: number): boolean => device.semiconductor[site] !== undefined;
  FIELDS.forEach((name, field) => {
    const law = readFluxLaw(drawn[name], entry, name, field === POTENTIAL ? "A·s/cm²" : "A/cm²", VARIABLES);
    if (!law) return;
    const crossed = facets.filter(({ sites }) =>
      sites.every((site) => (field === POTENTIAL ? site >= 0 : carries(site))),
    );
    if (crossed.length === 0)
      entry.fail(
        "interface",
        `a flux of ${name} needs ${field === POTENTIAL ? "a solved region" : "a semiconductor"} on both sides.`,
      );
    device.jumps.push({ field, law, facets: crossed });
  });
  if (drawn.recombination_velocity !== undefined) {
    const velocity = entry.number(drawn.recombination_velocity, "cm/s", "recombination_velocity", 0, 1e12);
    const found = facets.flatMap(({ sites, length }) =>
      sites
        .filter(carries)
        .slice(0, 1)
        .map((site) => ({ site, length, velocity })),
    );
    if (found.length === 0) entry.fail("interface", "recombination needs a semiconductor on one side.");
    if (velocity > 0) device.surfaces = device.surfaces.concat(found);
  }
  if (drawn.charge !== undefined) {
    const density = entry.number(drawn.charge, "cm⁻²", "charge", -1e16, 1e16);
    for (const { sites, length } of facets)
      device.sheets.push({ site: sites.find(carries) ?? Math.max(...sites), length, density });
  }
}

function fixContacts(device: Device, placed: number[][][], reference: number): void {
  const { model, grid, unknown, terminalOf, atRest, semiconductor } = device;
  const ohmicSite = (node: number): number | undefined =>
    grid.sitesAt[node]
      .filter((site) => semiconductor[site])
      .sort((a, b) => grid.sites.area[b] - grid.sites.area[a])[0];
  device.terminals.forEach(({ contacts }, terminal) => {
    const ohmic = placed[terminal].flat().flatMap((node) => ohmicSite(node) ?? []);
    const tied = ohmic.reduce((sum, site) => sum + neutralPotential(device, site) / ohmic.length, 0);
    contacts.forEach(({ name, work_function: work }, i) => {
      const depth =
        work === undefined
          ? undefined
          : model.entry("contacts", name).number(work, "V", "work_function", 0, 10);
      const onInsulator = depth === undefined ? tied : (reference - depth) / device.constants.thermalVoltage;
      for (const node of placed[terminal][i]) {
        const main = ohmicSite(node);
        for (const site of grid.sitesAt[node]) {
          for (const of of unknown) if (of[site] >= 0) terminalOf[of[site]] = terminal;
          atRest[unknown[POTENTIAL][site]] =
            main === undefined ? onInsulator : neutralPotential(device, main);
        }
      }
    });
  });
}

function sampleDoping(
  model: Model,
  grid: Grid,
  doping: DopingProfile,
): { net: Float64Array; total: Float64Array } {
  const [net, total] = [new Float64Array(grid.sites.count), new Float64Array(grid.sites.count)];
  const conducts = model.substances.map(
    (_, region) => grid.sites.region.includes(region) && model.substances[region].kind() === "semiconductor",
  );
  for (const implant of doping.implants) {
    let isFound = false;
    meanOver(grid, (point, region) => (conducts[region] ? implant.at(point, region) : 0)).forEach(
      (value, site) => {
        net[site] += implant.isDonor ? value : -value;
        total[site] += value;
        isFound ||= value > 0;
      },
    );
    if (!isFound)
      model.problems.push(implant.entry.warning("no-effect", "it dopes no semiconductor in the window."));
  }
  return { net, total };
}

/** `voltage` is the largest that will be swept to. Throws a `DesignError` for whatever would stop a solve. */
export function buildDevice(model: Model, voltage: number, lit?: Side): Device {
  const [terminals, constants, doping] = [readTerminals(model), readConstants(model), readDoping(model)];
  const needs = {
    voltage: voltage + Math.max(...terminals.map((terminal) => Math.abs(terminal.voltage))),
    surfaces: isGated(model) ? "gated" : hasInsulators(model) ? "fringe" : "none",
  } as const;
  const grid = chargeGrid(model, doping, needs, lit);
  const { region } = grid.sites;
  const placed = placeTerminals(model, grid, terminals);
  const { net, total } = sampleDoping(model, grid, doping);
  const known: Semiconductor[] = [];
  const semiconductor = findReached(model, grid, placed.flat(2), total).map((isReached, site) =>
    isReached
      ? (known[region[site]] ??= readSemiconductor(model, model.substances[region[site]], constants))
      : undefined,
  );
  const reference = known.find(Boolean)!.middle;
  const device: Device = {
    model,
    grid,
    constants,
    semiconductor,
    permittivity: Float64Array.from(
      region,
      (one) => constants.vacuum * permittivityOf(model.substances[one]),
    ),
    net,
    total,
    offset: Float64Array.from(
      semiconductor,
      (one) => ((one?.middle ?? reference) - reference) / constants.thermalVoltage,
    ),
    unknown: [],
    potentials: 0,
    size: 0,
    terminals,
    terminalOf: new Int32Array(0),
    atRest: new Float64Array(0),
    jumps: [],
    surfaces: [],
    sheets: [],
  };
  const matters = (drawn: Seam["drawn"]): boolean =>
    (drawn.potential ?? drawn.electrons ?? drawn.holes ?? drawn.recombination_velocity ?? drawn.charge) !==
    undefined;
  for (const seam of findSeams(model, grid, matters)) readSeam(device, seam);
  FIELDS.forEach((_, field) => {
    const split = device.jumps.flatMap((jump) => (jump.field === field ? jump.facets : []));
    const { of, end } = numberUnknowns(
      grid,
      split,
      (site) => field === POTENTIAL || semiconductor[site] !== undefined,
      device.size,
    );
    [device.unknown[field], device.size] = [of, end];
    if (field === POTENTIAL) device.potentials = end;
  });
  device.terminalOf = new Int32Array(device.size).fill(-1);
  device.atRest = new Float64Array(device.size);
  fixContacts(device, placed, reference);
  return device;
}
