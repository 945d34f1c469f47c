import { C0 } from "../../design/constants.ts";
import { permittivityOf } from "../charge/constants.ts";
import { BiasStudy } from "../charge/study.ts";
import { AXES, type Box, SIDES_OF } from "../geometry.ts";
import type { FieldMap } from "../physics/fields.ts";
import type { Line } from "../physics/figures.ts";
import { CM_PER_UM, VACUUM_PERMITTIVITY } from "../physics/library.ts";
import type { Model } from "../physics/model.ts";
import { type Terminal, findTerminal, placeTerminals, readTerminals } from "../physics/terminals.ts";
import { SNAP, readPatch, readRefinement, readWindow, readZone, spanOf } from "../physics/zones.ts";
import { failSection } from "../section.ts";
import type { Steps } from "../steps.ts";
import { type Grid, buildGrid } from "../volumes/grid.ts";
import { numberUnknowns } from "../volumes/interfaces.ts";
import { pinPatch, planFor } from "../volumes/lines.ts";
import { atNodes, mapOf, vectorsAt } from "../volumes/sample.ts";
import { System, reasonOf } from "../volumes/system.ts";

const FINENESS = { growth: 0.15, usualNodes: 48_000, mostNodes: 1_000_000 };
/** The window reaches this many times the section's size beyond it. */
const REACH = 10;
/** Cells at an electrode's edge are this many times smaller than the electrode, or than its gap to the next. */
const AT_EDGES = 2000;

function electrodeWindow(model: Model): Box {
  const contacts = model.drawn.contacts ?? [];
  return readWindow(model, model.drawn.electrodes, model.settings("electrodes"), {
    margin: (_, extent) => REACH * Math.max(...AXES.map((axis) => spanOf(extent, axis))),
    flush: contacts.flatMap(({ side, region }) => (side && region === undefined ? [side] : [])),
    boxes: contacts.map((contact) => readZone(model, contact, model.entry("contacts", contact.name)).box),
    isOpen: true,
  });
}

function electrodeGrid(model: Model, fineness: number): Grid {
  const window = electrodeWindow(model);
  const plan = planFor(model.outlines, window, 6, 16);
  const boxes = (model.drawn.contacts ?? []).map(
    (contact) => readPatch(model, contact, model.entry("contacts", contact.name), window).box,
  );
  const gapOf = (a: Box, b: Box): number =>
    Math.max(...Object.values(SIDES_OF).flatMap(([low, high]) => [a[low] - b[high], b[low] - a[high]]));
  for (const box of boxes) {
    const gaps = boxes.map((other) => gapOf(box, other)).filter((gap) => gap > SNAP);
    const spans = AXES.map((axis) => spanOf(box, axis)).filter((span) => span > SNAP);
    // From further off than its thickness, thin metal is a sheet. Cells in step with that would only starve the rest.
    const edge = Math.min(...gaps, Math.max(SNAP, ...spans)) / AT_EDGES;
    pinPatch(plan, box, Math.min(...gaps, ...spans) / edge, Math.min(...gaps));
  }
  return buildGrid(model, plan, {
    ...FINENESS,
    refinement: fineness * readRefinement(model.drawn.electrodes, model.settings("electrodes")),
  });
}

interface LineRequest {
  contact?: string;
  junctionBias?: number;
}

export interface LineStudy {
  grid: Grid;
  contact: string;
  line: Line;
  fields: FieldMap;
}

interface Statics {
  grid: Grid;
  /** In F/µm, without and with the dielectrics. */
  inAir: number;
  bare: number;
  fields: FieldMap;
}

function* solveStatics(model: Model, terminals: Terminal[], signal: number, grid: Grid): Steps<Statics> {
  const { links, sites } = grid;
  const { of, end } = numberUnknowns(grid, []);
  const [isFixed, driven] = [new Uint8Array(end), new Float64Array(end)];
  placeTerminals(model, grid, terminals).forEach((contacts, terminal) => {
    for (const site of contacts.flat().flatMap((node) => grid.sitesAt[node]))
      [isFixed[of[site]], driven[of[site]]] = [1, Number(terminal === signal)];
  });
  const system = new System(isFixed);
  function solve(inAir: boolean): { capacitance: number; potential: Float64Array } {
    const known: number[] = [];
    const conductance = Float64Array.from(links.from, (site, link) => {
      const substance = model.substances[sites.region[site]];
      const permittivity = (known[sites.region[site]] ??=
        inAir && substance.kind() !== "conductor" ? 1 : permittivityOf(substance));
      return (permittivity * VACUUM_PERMITTIVITY * CM_PER_UM * links.face[link]) / links.length[link];
    });
    const drop = (values: Float64Array, link: number): number =>
      values[of[links.from[link]]] - values[of[links.to[link]]];
    system.begin();
    conductance.forEach((value, link) =>
      system.conduct(of[links.from[link]], of[links.to[link]], value, drop(driven, link)),
    );
    system.end();
    try {
      system.factorise(true);
    } catch (caught) {
      failSection(
        model.section,
        "singular",
        `has no solution for its electrodes: ${reasonOf(model.section, caught)}.`,
      );
    }
    const potential = system.cancel().re.map((change, i) => change + driven[i]);
    // Twice the energy at 1 V. An error in the potential enters it only squared.
    return {
      capacitance: conductance.reduce((sum, value, link) => sum + value * drop(potential, link) ** 2, 0),
      potential,
    };
  }
  yield;
  const inAir = solve(true).capacitance;
  yield;
  const { capacitance: bare, potential } = solve(false);
  const field = vectorsAt(
    grid,
    (link) => (potential[of[links.from[link]]] - potential[of[links.to[link]]]) / links.length[link],
  );
  const fields = mapOf(grid, {
    potential: atNodes(grid, (site) => potential[of[site]]),
    field: atNodes(grid, (site) => Math.sqrt(field.x[site] ** 2 + field.y[site] ** 2)),
    field_x: atNodes(grid, (site) => field.x[site]),
    field_y: atNodes(grid, (site) => field.y[site]),
  });
  return { grid, inAir, bare, fields };
}

/** A grid always overstates a capacitance, by an amount that falls as 1/nodes. Two grids give the limit (Richardson). */
function extrapolated(coarse: Statics, fine: Statics): Statics {
  const weight = 1 / Math.max(fine.grid.sitesAt.length / coarse.grid.sitesAt.length - 1, 1);
  const limit = (of: "inAir" | "bare"): number => fine[of] + weight * (fine[of] - coarse[of]);
  return { ...fine, inAir: limit("inAir"), bare: limit("bare") };
}

function* capacitanceOfJunction(model: Model, contact: string | undefined, bias: number): Steps<number> {
  const study = new BiasStudy(model, { contact, biases: [bias], fields: false });
  yield* study.run();
  const [{ capacitance, current }] = study.points;
  if (!(capacitance > 0) || Math.abs(current) > 1e9 * capacitance * 1e-3)
    failSection(
      model.section,
      "junction",
      "conducts at the junction's bias, so it does not load the line as a capacitor. Use a reverse bias.",
    );
  return capacitance;
}

/**
 * The quasi-TEM line between one terminal and the others, from its capacitance with and without the dielectrics:
 * L = 1/(c² C_air). Conductors are perfect, and semiconductors count as dielectrics.
 * `onRough` gets the field of a coarse grid, long before the end.
 */
export function* studyLine(
  model: Model,
  { contact, junctionBias }: LineRequest,
  onRough?: (rough: LineStudy) => void,
): Steps<LineStudy> {
  const terminals = readTerminals(model);
  const signal = findTerminal(model, terminals, contact);
  function studyOf({ grid, inAir, bare, fields }: Statics, junctionCapacitance: number): LineStudy {
    const [inductance, capacitance] = [1 / (C0 ** 2 * inAir), bare + junctionCapacitance];
    const [z0, nRf] = [Math.sqrt(inductance / capacitance), C0 * Math.sqrt(inductance * capacitance)];
    const line = { z0, nRf, capacitance, junctionCapacitance, inductance };
    return { grid, contact: terminals[signal].name, line, fields };
  }
  // The fine grid is built first, as it is the one that may be refused.
  const grid = electrodeGrid(model, 1);
  const coarse = yield* solveStatics(model, terminals, signal, electrodeGrid(model, 0.5));
  onRough?.(studyOf(coarse, 0));
  yield;
  const fine = yield* solveStatics(model, terminals, signal, grid);
  const junction =
    junctionBias === undefined ? 0 : yield* capacitanceOfJunction(model, contact, junctionBias);
  return studyOf(extrapolated(coarse, fine), junction);
}
