import { own, splitWave } from "../../../design/names.ts";
import type { Design } from "../../../design/schema.ts";
import { snapshot } from "../../edits/records.ts";
import { allParts, movePorts, partAt, portsOfPart } from "../models/edits.ts";
import { everyModel, followPortInSolve } from "./follow.ts";
import { cellOf, solveNamed, solvesOf, storedOf, usesSolve } from "./model.ts";

/** Makes a solve, its stored result and the wires of its parts follow a port's new name. Call it before the change. */
export function renameSolvePort(design: Design, name: string, from: string, to: string): void {
  const before = snapshot(design);
  const port = (one: string): string => (one === from ? to : one);

  for (const part of allParts(before)) {
    const isActive = usesSolve(partAt(before, part), name);
    if (isActive) {
      const moves = Object.fromEntries(portsOfPart(before, part).map((one) => [one.name, port(one.name)]));
      movePorts(design, part.circuit, new Map([[part.name, moves]]));
    }
    for (const other of partAt(design, part).alternatives ?? []) {
      if (!other.ports) continue;
      const pairs = Object.entries(other.ports);
      other.ports = Object.fromEntries(
        pairs.map(([a, b]) => [isActive ? port(a) : a, usesSolve(other, name) ? port(b) : b]),
      );
    }
  }
  for (const { settings } of everyModel(design).filter((model) => usesSolve(model, name))) {
    for (const [side, usual] of Object.entries({ left: "P0", right: "P1" })) {
      const given = settings![side];
      const listed = (typeof given === "string" ? given : usual).split(",");
      settings![side] = listed.map((one) => port(one.trim())).join(", ");
    }
  }
  followPortInSolve(design, name, from, to);
  const stored = storedOf(design, name);
  const wave = (one: string): string => (splitWave(one).port === from ? to + one.slice(from.length) : one);
  for (const one of stored?.ports ?? []) one.name = port(one.name);
  for (const one of stored?.elements ?? []) Object.assign(one, { from: wave(one.from), to: wave(one.to) });
}

/** The same for a port of a layout cell, in every solve of that cell.  */
export function followCellPort(design: Design, cell: string, from: string, to: string): void {
  for (const name of solvesOf(design)) {
    const settings = solveNamed(design, name)!;
    const isAdded = ["mode", "beam"].includes(own(settings.ports, from)?.type ?? "");
    if (cellOf(design, settings) === cell && !isAdded) renameSolvePort(design, name, from, to);
  }
}
