import { formatMeasure, formatNumber } from "../design/format-number.ts";
import { own } from "../design/names.ts";
import { GUIDE_PARAMETERS } from "./propagation.ts";
import { BUILT_IN } from "./registry.ts";
import type { Component, Parameter, Port } from "./types.ts";

const INTRODUCTION = `# Components

<!-- Made from the parameter tables by: npm run docs -->

Waves go as exp(−iωt): a guide is exp(+iβℓ), and a positive imaginary index is loss. Elements hold both ways
unless an arrow shows one. Mode 0 is TE and mode 1 is TM, and only parts that name their modes mix them.

A numeric setting may be an expression, a table over wavelength, or a list with one of these for each mode:
see [design files](design-files.md). A bound on a complex setting holds for its magnitude. Default indices
are those of a 500 × 220 nm silicon strip in oxide at 1.55 µm.`;

const NOTES: Readonly<Record<string, string>> = {
  ring: `A complex κ counts by its magnitude. That agrees with PhotonForge's convention when κ is imaginary; for a
real κ, PhotonForge's resonances lie elsewhere. P2 and P3 exist only when \`kappa2\` is set.`,
  circulator: `The leak adds to the forward wave, so a circulator with \`isolation\` and too little
\`insertion_loss\` is reported as giving gain.`,
  custom: `\`P0->P1\` is only an example: every setting whose name is an element defines it. \`P0@1->P1@0\` names
modes, and a port has as many modes as its elements name.`,
};

const code = (text: string): string => `\`${text}\``;
const tableRow = (cells: string[]): string =>
  `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;

function describeDefault({ default: value, derived }: Parameter): string {
  if (value === undefined || value === "") return derived ?? "";
  return typeof value === "number" ? formatNumber(value) : code(String(value));
}

function describeValues({ kind = "real", unit, min, max, above, choices }: Parameter): string {
  if (choices) return choices.map(code).join(", ");
  const bounds = Object.entries({ "≥": min, ">": above, "≤": max }).flatMap(([sign, bound]) =>
    bound === undefined
      ? []
      : [`${sign} ${unit === "Hz" ? formatMeasure(bound, unit) : formatNumber(bound)}`],
  );
  return [...(kind === "real" ? [] : [kind === "flag" ? "true or false" : kind]), ...bounds].join(", ");
}

const settingsTable = (parameters: readonly Parameter[]): string =>
  [
    tableRow(["Setting", "Unit", "Default", "Values", "Meaning"]),
    "|---|---|---|---|---|",
    ...parameters.map((row) =>
      tableRow([code(row.name), row.unit, describeDefault(row), describeValues(row), row.help]),
    ),
  ].join("\n");

function describePort({ name, side, role, modes }: Port): string {
  const facts = [side, role, typeof modes === "number" && modes > 1 && `${modes} modes`];
  return `${code(name)} (${facts.filter(Boolean).join(", ")})`;
}

function section({ name, title, summary, ports, equation, parameters }: Component): string[] {
  const isGuide = GUIDE_PARAMETERS.every((row) => parameters.includes(row));
  return [
    `## ${name}`,
    `**${title}.** ${summary}`,
    ports.length > 0 ? `Ports: ${ports.map(describePort).join(", ")}.` : "Its settings give it its ports.",
    `\`\`\`text\n${equation}\n\`\`\``,
    settingsTable(parameters.filter((row) => !isGuide || !GUIDE_PARAMETERS.includes(row))),
    isGuide ? "It also takes the [guide settings](#guide-settings)." : "",
    own(NOTES, name) ?? "",
  ];
}

/** The text of docs/components.md. */
export function componentReference(): string {
  const index = [...new Set(BUILT_IN.map(({ category }) => category))].map((category) => {
    const members = BUILT_IN.filter((component) => component.category === category);
    return tableRow([category, members.map(({ name }) => `[${code(name)}](#${name})`).join(", ")]);
  });
  const blocks = [
    INTRODUCTION,
    [tableRow(["Group", "Components"]), "|---|---|", ...index].join("\n"),
    "## Guide settings",
    "Every part that is a length of guide takes these. Temperature moves `n_eff` and the loss, and not `n_group`.",
    settingsTable(GUIDE_PARAMETERS),
    ...BUILT_IN.flatMap(section),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
