import { C0 } from "../../design/constants.ts";
import { permittivityOf } from "../charge/constants.ts";
import { BiasStudy } from "../charge/study.ts";
import { AXES, type Box, SIDES_OF } from "../geometry.ts";
import type { FieldMap } from "../physics/fields.ts";
import type { Line } from "../physics/figures.ts";
import { CM_PER_UM, VACUUM_PERMITTIVITY } from "../physics/library.ts";
import type { Model } from "../physics/model.ts";
import { findTerminal, placeTerminals, readTerminals } from "../physics/terminals.ts";
import { SNAP, readPatch, readRefinement, readWindow, readZone, spanOf } from "../physics/zones.ts";
import { failSection } from "../section.ts";
import type { Steps } from "../steps.ts";
import { type Grid, buildGrid } from "../volumes/grid.ts";
import { numberUnknowns } from "../volumes/interfaces.ts";
import { pinPatch, planFor } from "../volumes/lines.ts";
import { atNodes, mapOf, vectorsAt } from "../volumes/sample.ts";
import { System, reasonOf } from "../volumes/system.ts";

const FINENESS = { growth: 0.15, usualNodes: 60_000, mostNodes: 1_000_000 };
/** The window reaches this many times the section's size beyond it. */
const REACH = 10;

function electrodeWindow(model: Model): Box {
  const contacts = model.drawn.contacts ?? [];
  return readWindow(model, model.drawn.electrodes, model.settings("electrodes"), {
    margin: (_, extent) => REACH * Math.max(...AXES.map((axis) => spanOf(extent, axis))),
    flush: contacts.flatMap(({ side, region }) => (side && region === undefined ? [side] : [])),
    boxes: contacts.map((contact) => readZone(model, contact, model.entry("contacts", contact.name)).box),
    isOpen: true,
  });
}

function electrodeGrid(model: Model): Grid {
  const window = electrodeWindow(model);
  const plan = planFor(model.outlines, window, 6, 16);
  const boxes = (model.drawn.contacts ?? []).map(
    (contact) => readPatch(model, contact, model.entry("contacts", contact.name), window).box,
  );
  const gapOf = (a: Box, b: Box): number =>
    Math.max(...Object.values(SIDES_OF).flatMap(([low, high]) => [a[low] - b[high], b[low] - a[high]]));
  for (const box of boxes)
    pinPatch(
      plan,
      box,
      500,
      Math.min(...boxes.map((other) => gapOf(box, other)).filter((gap) => gap > SNAP)),
    );
  return buildGrid(model, plan, {
    ...FINENESS,
    refinement: readRefinement(model.drawn.electrodes, model.settings("electrodes")),
  });
}

interface LineRequest {
  contact?: string;
  junctionBias?: number;
}

interface LineStudy {
  grid: Grid;
  contact: string;
  line: Line;
  fields: FieldMap;
}

/**
 * The quasi-TEM line between one terminal and the others, from its capacitance with and without the dielectrics:
 * L = 1/(c² C_air). Conductors are perfect, and semiconductors count as dielectrics.
 */
export function* studyLine(model: Model, { contact, junctionBias }: LineRequest): Steps<LineStudy> {
  const terminals = readTerminals(model);
  const signal = findTerminal(model, terminals, contact);
  const grid = electrodeGrid(model);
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
  const inductance = 1 / (C0 ** 2 * solve(true).capacitance);
  yield;
  const { capacitance: bare, potential } = solve(false);
  let junctionCapacitance = 0;
  if (junctionBias !== undefined) {
    const study = new BiasStudy(model, { contact, biases: [junctionBias], fields: false });
    yield* study.run();
    junctionCapacitance = study.points[0].capacitance;
    if (!(junctionCapacitance > 0) || Math.abs(study.points[0].current) > 1e9 * junctionCapacitance * 1e-3)
      failSection(
        model.section,
        "junction",
        "conducts at the junction's bias, so it does not load the line as a capacitor. Use a reverse bias.",
      );
  }
  const capacitance = bare + junctionCapacitance;
  const field = vectorsAt(
    grid,
    (link) => (potential[of[links.from[link]]] - potential[of[links.to[link]]]) / links.length[link],
  );
  return {
    grid,
    contact: terminals[signal].name,
    line: {
      z0: Math.sqrt(inductance / capacitance),
      nRf: C0 * Math.sqrt(inductance * capacitance),
      capacitance,
      junctionCapacitance,
      inductance,
    },
    fields: mapOf(grid, {
      potential: atNodes(grid, (site) => potential[of[site]]),
      field: atNodes(grid, (site) => Math.sqrt(field.x[site] ** 2 + field.y[site] ** 2)),
      field_x: atNodes(grid, (site) => field.x[site]),
      field_y: atNodes(grid, (site) => field.y[site]),
    }),
  };
}
