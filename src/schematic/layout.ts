import { LIMITS } from "../design/limits.ts";
import { own } from "../design/names.ts";
import type { Circuit, Design, Placement, Schematic } from "../design/schema.ts";
import { columnsOf } from "./columns.ts";
import { type Choices, flowOf, runsOf } from "./flow.ts";
import { type Point, flipped, orientPort, placePort, turnPoint, turned, turnsTo } from "./geometry.ts";
import { type Box, type Node, boxAround, footprint, graphOf, movedBox, overlap } from "./graph.ts";
import { noteBox } from "./note.ts";
import { placeCells, snap, snapUp } from "./rows.ts";
import { untidiness } from "./untidiness.ts";

type Drawing = Map<Node, Placement>;

/** Trial drawings times nodes. A count, unlike a time limit, gives the same drawing on every machine. */
const SEARCH_EFFORT = 8000;
const LARGEST_SEARCHED = 200;
/** Comparisons of boxes, in fitting new parts between those that are already placed. */
const FITTING_EFFORT = 2e7;
const GROUP_GAP = 60;
const SHELF_WIDTH = 1200;

const looksLikeInput = ({ kind, name }: Node): boolean => kind === "ports" && /^(in|i\d)/i.test(name);

/** The sets of nodes that wires join, each led by an input if it has one. */
function groupsOf(nodes: readonly Node[]): Node[][] {
  const left = new Set(nodes);
  const groups: Node[][] = [];
  for (const first of [...nodes.filter(looksLikeInput), ...nodes]) {
    if (!left.delete(first)) continue;
    const group = [first];
    for (const { ends } of group)
      for (const { other } of ends) if (left.delete(other.node)) group.push(other.node);
    groups.push(group);
  }
  return groups;
}

function toggled(set: ReadonlySet<Node>, node: Node): Set<Node> {
  const copy = new Set(set);
  if (!copy.delete(node)) copy.add(node);
  return copy;
}

/** Draws a group in columns. While wires clash, it tries reversing or turning over each junction. */
function drawGroup(group: readonly Node[], trials: number): Drawing {
  const runs = runsOf(group);
  const draw = (choices: Choices): Drawing => {
    const cells = flowOf(runs, choices);
    return placeCells(cells[0], columnsOf(cells), choices);
  };
  let choices: Choices = { reversed: new Set(), flipped: new Set() };
  let best = draw(choices);
  if (group.length > LARGEST_SEARCHED || trials < 1) return best;
  let score = untidiness(best);
  const junctions = [...runs].flatMap(([node, { length }]) => (length > 2 ? [node] : []));
  const moves = (["flipped", "reversed"] as const)
    .flatMap((kind) => junctions.map((node) => ({ kind, node })))
    // Reversing the first junction would only bend the input round.
    .filter(({ kind, node }) => kind === "flipped" || node !== junctions[0]);
  for (let trial = 0, failed = 0; trial < trials && failed < moves.length && score.clashes > 0; trial++) {
    const { kind, node } = moves[trial % moves.length];
    const tried = { ...choices, [kind]: toggled(choices[kind], node) };
    const drawing = draw(tried);
    const itsScore = untidiness(drawing);
    if (itsScore.total < score.total) [choices, best, score, failed] = [tried, drawing, itsScore, 0];
    else failed++;
  }
  return best;
}

const boxesOf = (drawing: Drawing): Box[] =>
  [...drawing].map(([node, placement]) => movedBox(footprint(node, placement), placement));

const moved = (drawing: Drawing, by: Point): Drawing =>
  new Map([...drawing].map(([node, at]) => [node, { ...at, x: at.x + by.x, y: at.y + by.y }]));

/** A drawing put in front of a placed port that it is wired to, or undefined if it has no such wire. */
function attached(drawing: Drawing, placed: Drawing): Drawing | undefined {
  const end = [...drawing.keys()].flatMap(({ ends }) => ends).find(({ other }) => placed.has(other.node));
  if (!end) return undefined;
  const target = placePort(end.other.port, placed.get(end.other.node)!);
  const turns = (turnsTo(target.side) + 2 - turnsTo(orientPort(end.port, drawing.get(end.node)!).side)) & 3;
  const face = (at: Placement): Placement => {
    if (turns === 2 && turnsTo(target.side) % 2 === 0) return flipped({ ...at, x: -at.x }, "horizontal");
    return drawing.size === 1 ? turned(at, turns) : at;
  };
  const facing = new Map([...drawing].map(([node, at]) => [node, face(at)]));
  const port = placePort(end.port, facing.get(end.node)!);
  const lead = turnPoint({ x: 40, y: 0 }, turnsTo(target.side));
  return moved(facing, { x: snap(target.x + lead.x - port.x), y: snap(target.y + lead.y - port.y) });
}

/** 0, 20, −20, 40, … */
const NUDGES = Array.from({ length: 41 }, (_, i) => 20 * Math.ceil(i / 2) * (i % 2 ? 1 : -1));

/** Puts each drawing beside what it is wired to where there is room, and the others on shelves below. */
function fitIn(drawings: readonly Drawing[], placed: Drawing, obstacles: Box[]): void {
  const fixed = new Map(placed);
  const add = (drawing: Drawing): void => drawing.forEach((at, node) => placed.set(node, at));
  let effort = FITTING_EFFORT;
  const rest = drawings.filter((drawing) => {
    const near = attached(drawing, fixed);
    if (!near) return true;
    const boxes = boxesOf(near);
    const isFree = (y: number): boolean =>
      (effort -= boxes.length * obstacles.length) > 0 &&
      boxes
        .map((box) => movedBox(box, { x: 0, y }))
        .every((box) => !obstacles.some((other) => overlap(box, other, 4)));
    const y = NUDGES.find(isFree);
    if (y === undefined) return true;
    add(moved(near, { x: 0, y }));
    for (const box of boxes) obstacles.push(movedBox(box, { x: 0, y }));
    return false;
  });
  const taken = boxAround(obstacles);
  const sizes = rest.map((drawing) => boxAround(boxesOf(drawing)));
  const area = sizes.reduce((sum, box) => sum + (box.right - box.left) * (box.bottom - box.top), 0);
  const right = taken.left + Math.max(SHELF_WIDTH, 3 * Math.sqrt(area));
  let bottom = obstacles.length > 0 ? taken.bottom + GROUP_GAP : 0;
  let [x, top] = [taken.left, bottom];
  rest.forEach((drawing, i) => {
    const box = sizes[i];
    if (x + box.right - box.left > right || drawing.size > 1) [x, top] = [taken.left, bottom];
    const by = { x: snapUp(x - box.left), y: snapUp(top - box.top) };
    add(moved(drawing, by));
    [x, bottom] = [
      drawing.size > 1 ? Infinity : by.x + box.right + GROUP_GAP,
      Math.max(bottom, by.y + box.bottom + GROUP_GAP),
    ];
  });
}

/** `company` is the number of parts that share the search's effort. */
function drawCircuit(design: Design, circuit: Circuit, company: number): Schematic {
  const given = circuit.schematic ?? { parts: {}, ports: {}, notes: {} };
  const { nodes } = graphOf(design, circuit);
  const placed: Drawing = new Map();
  for (const node of nodes) {
    const placement = own(given[node.kind], node.name);
    if (placement) placed.set(node, placement);
  }
  const trials = SEARCH_EFFORT / Math.max(company, nodes.length);
  const drawings = groupsOf(nodes.filter((node) => !placed.has(node))).map((group) =>
    drawGroup(group, trials),
  );
  fitIn(drawings, placed, [...boxesOf(placed), ...Object.values(given.notes).map(noteBox)]);
  const schematic = { parts: { ...given.parts }, ports: { ...given.ports }, notes: given.notes };
  for (const node of nodes) schematic[node.kind][node.name] = placed.get(node)!;
  return schematic;
}

const isComplete = ({ schematic, instances, ports }: Circuit): boolean =>
  schematic !== undefined &&
  Object.keys(instances).every((name) => Object.hasOwn(schematic.parts, name)) &&
  Object.keys(ports).every((name) => Object.hasOwn(schematic.ports, name));

/** A circuit's schematic with a place for every part and external port. What is placed already stays. */
export const layOut = (design: Design, circuit: Circuit): Schematic =>
  isComplete(circuit) ? circuit.schematic! : drawCircuit(design, circuit, 0);

/** The design with every circuit laid out. What needs nothing keeps its identity. */
export function completeLayout(design: Design): Design {
  const unfinished = [design, ...Object.values(design.subcircuits ?? {})].filter(
    (circuit) => !isComplete(circuit),
  );
  if (unfinished.length === 0) return design;
  const company = unfinished.reduce((sum, { instances }) => sum + Object.keys(instances).length, 0);
  const result = { ...design, ...(design.subcircuits && { subcircuits: { ...design.subcircuits } }) };
  const visited = new Set<string>();
  // Inner circuits come first, as a subcircuit's symbol has its ports where they are drawn inside it.
  const finish = (name: string, depth: number): void => {
    const circuit = own(design.subcircuits, name);
    if (!circuit || visited.has(name) || depth > LIMITS.hierarchyDepth) return;
    visited.add(name);
    for (const { component } of Object.values(circuit.instances)) finish(component, depth + 1);
    if (!isComplete(circuit))
      result.subcircuits![name] = { ...circuit, schematic: drawCircuit(result, circuit, company) };
  };
  for (const name of Object.keys(design.subcircuits ?? {})) finish(name, 0);
  return isComplete(design) ? result : { ...result, schematic: drawCircuit(result, design, company) };
}
