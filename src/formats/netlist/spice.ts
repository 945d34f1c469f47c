import { LIMITS } from "../../design/limits.ts";
import type { PortReference } from "../../design/names.ts";
import { type Problem, note, quote, warning } from "../../design/problem.ts";
import { type InputFile, checkFileSize, decodeText } from "../file.ts";
import { tidy } from "../../numerics/real.ts";
import {
  type Analyser,
  type Source,
  type SourceCircuit,
  type SourceLink,
  type SourcePart,
  Table,
  baseName,
  checkCount,
  inFile,
  refuse,
  stemOf,
} from "./source.ts";
import { type Statement, directiveOf, statementsOf } from "./spice-lines.ts";

interface Block {
  name: string;
  file: string;
  /** The nets that lead outside. */
  pins: string[];
  parts: Statement[];
  line?: number;
}

/** What a file and those that it includes hold. */
interface Deck {
  blocks: Map<string, Block>;
  outside: Block;
  parameters: Table;
  analyser?: Analyser;
  files: Set<InputFile>;
  notes: Problem[];
}

/** Keys that place a part on the page, and say nothing of its model. */
export const DRAWING_KEYS = /^(library|sch_\w+|lay_\w+|points)$/;
const UNWIRED = /^N\$(None|-1)$/i;

function statementsIn(file: InputFile): Statement[] {
  checkFileSize(file.name, file.bytes.length);
  return statementsOf(decodeText(file.bytes));
}

const includedName = (statement: Statement): string | undefined =>
  /^\.inc(lude)?$/.test(directiveOf(statement) ?? "")
    ? baseName(statement.words.slice(1).join(" ").replaceAll("'", ""))
    : undefined;

/** The base names of the files that a SPICE file includes. */
export const includesOf = (file: InputFile): string[] =>
  statementsIn(file).flatMap((statement) => includedName(statement) ?? []);

function analyserOf({ values }: Statement): Analyser {
  const number = (key: string): number | undefined => {
    const value = values.get(key);
    if (value === undefined || (typeof value === "number" && value > 0 && value < Infinity)) return value;
    return refuse(`the analyser's ${key} must be a number above zero.`, values.lines.get(key));
  };
  const net = (value: unknown): string => String(value).slice(String(value).lastIndexOf(",") + 1);
  const [centre, span] = [number("center"), number("range")];
  const aboutCentre =
    centre && span && (/^center/i.test(String(values.get("input_parameter"))) || !values.has("start"));
  const [start, stop] = aboutCentre
    ? [centre - span / 2, centre + span / 2]
    : [number("start"), number("stop")];
  // The unit is the display's choice, and files give metres or hertz under either.
  const [quantity, scale] = start && start > 1 ? (["frequency", 1] as const) : (["wavelength", 1e6] as const);
  const points = number("number_of_points");
  if (points && (!Number.isInteger(points) || points > LIMITS.points))
    refuse(
      `number_of_points must be a whole number up to ${LIMITS.points}.`,
      values.lines.get("number_of_points"),
    );
  const optical = (value: number): boolean =>
    quantity === "frequency" ? value > 1e12 : value > 0 && value < 1e-4;
  if (start && stop && !(optical(start) && optical(stop)))
    refuse(
      "the analyser's range must be wavelengths in metres, such as 1500e-9, or frequencies in hertz.",
      values.lines.get(aboutCentre ? "center" : "start"),
    );
  return {
    range: start && stop ? { quantity, start: tidy(start * scale), stop: tidy(stop * scale) } : undefined,
    points,
    // The analyser's output is the circuit's source of light.
    source: values.has("output") ? net(values.get("output")) : undefined,
    detectors: [...values].flatMap(([key, value]) => (/^input\(\d+\)$/.test(key) ? [net(value)] : [])),
    polarisation: values.get("orthogonal_identifier") === 2 ? "TM" : "TE",
  };
}

function addFile(deck: Deck, file: InputFile, others: readonly InputFile[]): void {
  if (deck.files.has(file)) return;
  deck.files.add(file);
  let open: Block | undefined;
  for (const statement of statementsIn(file)) {
    const { words, values, line } = statement;
    const [directive, included] = [directiveOf(statement), includedName(statement)];
    if (directive === undefined) {
      if (words.length < 2) refuse("expected a part: its name, its nets, then its model.", line);
      checkCount((open ?? deck.outside).parts.push(statement), "parts", line);
    } else if (directive === ".subckt") {
      if (open) refuse(`.subckt ${quote(open.name)} has no .ends before this one starts.`, line);
      if (words.length < 2) refuse(".subckt needs a name.", line);
      if (deck.blocks.has(words[1].toLowerCase()))
        refuse(`.subckt ${quote(words[1])} is defined twice.`, line);
      deck.blocks.set(
        words[1].toLowerCase(),
        (open = { name: words[1], file: file.name, pins: words.slice(2), parts: [], line }),
      );
    } else if (directive === ".ends") open = open ? undefined : refuse(".ends has no .subckt to end.", line);
    else if (directive === ".param") values.forEach((value, key) => deck.parameters.set(key, value));
    else if (directive === ".ona") deck.analyser = analyserOf(statement);
    else if (included !== undefined) {
      const found = others.find(({ name }) => baseName(name).toLowerCase() === included.toLowerCase());
      if (!found)
        return refuse(`it includes ${quote(included)}. Open the two files together.`, line, "missing-file");
      inFile(found.name, () => addFile(deck, found, others));
    } else if (directive !== ".end")
      deck.notes.push(note("ignored", `${quote(words[0])} on line ${line} has no effect here.`, { line }));
  }
  if (open) refuse(`.subckt ${quote(open.name)} has no .ends: the file seems to be cut off.`, open.line);
}

function partOf({ words, values, line }: Statement, parameters: Table): SourcePart {
  const settings = new Table();
  for (const [key, value] of values) {
    if (DRAWING_KEYS.test(key)) continue;
    const named =
      typeof value === "string"
        ? parameters.get(value.replace(/^[{'%]|[}'%]$/g, "").toLowerCase())
        : undefined;
    settings.set(key, named ?? value).lines.set(key, values.lines.get(key)!);
  }
  return { component: words[words.length - 1], settings, pins: words.length - 2, line };
}

function circuitOf(block: Block, deck: Deck): SourceCircuit {
  const parts = new Map<string, SourcePart>();
  const nets = new Map<string, { name: string; ends: PortReference[]; line: number }>();
  for (const statement of block.parts) {
    const [instance, ...rest] = statement.words;
    if (parts.has(instance)) refuse(`there is already a part called ${quote(instance)}.`, statement.line);
    parts.set(instance, partOf(statement, deck.parameters));
    const inner = deck.blocks.get(rest[rest.length - 1].toLowerCase());
    if (inner && inner.pins.length !== rest.length - 1)
      refuse(
        `${quote(instance)} has ${rest.length - 1} nets, but ${quote(inner.name)} has ${inner.pins.length} pins.`,
        statement.line,
      );
    rest.slice(0, -1).forEach((name, i) => {
      if (UNWIRED.test(name)) return;
      const net = nets.get(name.toLowerCase()) ?? { name, ends: [], line: 0 };
      net.ends.push({ instance, port: inner?.pins[i] ?? `pin${i + 1}` });
      nets.set(name.toLowerCase(), Object.assign(net, { line: statement.line }));
    });
  }
  const links: SourceLink[] = [];
  for (const { name, ends, line } of nets.values()) {
    if (ends.length === 2) links.push({ from: ends[0], to: ends[1], line });
    if (ends.length <= 2) continue;
    const fault = `net ${quote(name)} joins ${ends.length} pins, and an optical net joins two.`;
    if (/^N\$\d+$/i.test(name)) refuse(fault, line);
    deck.notes.push(
      warning("shared-net", `The ${fault} It is taken to be electrical, and left out.`, { line }),
    );
  }
  const loose = [...nets.values()].filter(({ name, ends }) => ends.length === 1 && !/^N\$/i.test(name));
  const ports = (block === deck.outside ? loose.map(({ name }) => name) : block.pins).flatMap((name) => {
    const at = nets.get(name.toLowerCase())?.ends[0];
    if (!at)
      deck.notes.push(
        warning(
          "unused-pin",
          `Pin ${quote(name)} of ${quote(block.name)} leads to no part, so it is left out.`,
          { line: block.line },
        ),
      );
    return at ? [{ name, at, line: block.line }] : [];
  });
  return {
    name: block.name,
    file: block.file,
    parts,
    links,
    ports,
    counts: { instances: parts.size, connections: links.length },
  };
}

/** The one subcircuit that is placed outside all others, or else the parts that lie there. */
function topBlock({ blocks, outside }: Deck): Block {
  const modelOf = ({ words }: Statement): string => words[words.length - 1].toLowerCase();
  const placed = outside.parts.filter((part) => !/^dc ?source$/.test(modelOf(part)));
  if (placed.length > 0) return (placed.length === 1 ? blocks.get(modelOf(placed[0])) : undefined) ?? outside;
  const used = new Set([...blocks.values()].flatMap(({ parts }) => parts.map(modelOf)));
  const all = [...blocks.values()];
  return all.findLast(({ name }) => !used.has(name.toLowerCase())) ?? all[0] ?? outside;
}

/** A companion that sets up the analyser for `file`. One that cannot be read is not it. */
function setUpFor(file: InputFile, companions: readonly InputFile[]): InputFile | undefined {
  const name = baseName(file.name).toLowerCase();
  const includesIt = (line: string): boolean =>
    /^\s*\.inc/i.test(line) &&
    includedName(statementsOf(line.replaceAll('"', " ").replaceAll("=", " "))[0])?.toLowerCase() === name;
  return companions.find(
    (other) =>
      /\.(spi|sp|cir|net)$/i.test(other.name) && decodeText(other.bytes).split("\n").some(includesIt),
  );
}

/** Reads a SiEPIC netlist, or its analyser's set-up. Either finds the other among the companions. */
export function readSpice(file: InputFile, companions: readonly InputFile[]): Source {
  const outside = { name: stemOf(file.name), file: file.name, pins: [], parts: [] };
  const deck: Deck = { blocks: new Map(), outside, parameters: new Table(), files: new Set(), notes: [] };
  const files = [file, ...companions];
  addFile(deck, file, files);
  const setUp = deck.analyser ? undefined : setUpFor(file, companions);
  if (setUp) inFile(setUp.name, () => addFile(deck, setUp, files));
  const circuits = new Map<Block, SourceCircuit>();
  const circuitFor = (block: Block): SourceCircuit => {
    if (!circuits.has(block))
      circuits.set(
        block,
        inFile(block.file, () => circuitOf(block, deck)),
      );
    return circuits.get(block)!;
  };
  const block = topBlock(deck);
  if (block.parts.length === 0) refuse("the netlist has no parts.", block.line);
  const findCircuit = (component: string): SourceCircuit | undefined => {
    const inner = deck.blocks.get(component.toLowerCase());
    return inner && circuitFor(inner);
  };
  return {
    format: "siepic-spice",
    library: "siepic",
    top: circuitFor(block),
    findCircuit,
    aliases: new Map(),
    analyser: deck.analyser,
    notes: deck.notes,
  };
}
