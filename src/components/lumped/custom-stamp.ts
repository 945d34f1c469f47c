import { quote } from "../../design/problem.ts";
import type { RawSettings } from "../../design/schema.ts";
import { ANY_UNIT } from "../../design/scope.ts";
import { suggest } from "../../design/suggest.ts";
import { portNames } from "../common.ts";
import { halvedBlock } from "../drawing.ts";
import type { Parameter } from "../types.ts";
import { ELECTRICAL } from "./drawing.ts";
import type { ElectricalComponent } from "./types.ts";

const DEFAULT_TERMINALS = "E0, E1";

/** Splits the name of a setting such as "E0,_i". */
export function splitEntry(setting: string): { row: string; column: string } | undefined {
  const [row, column, ...more] = setting.split(",").map((name) => name.trim());
  return row && column && more.length === 0 ? { row, column } : undefined;
}

function stampFor(raw: RawSettings): ElectricalComponent {
  const names = portNames(raw.terminals ?? DEFAULT_TERMINALS);
  const entries = Object.keys(raw).flatMap((setting) => {
    const entry = splitEntry(setting);
    return entry ? [{ setting, ...entry }] : [];
  });
  const entryParameters = entries.map(({ setting, row, column }): Parameter => ({
    name: setting,
    unit: ANY_UNIT,
    kind: "complex",
    default: 0,
    help: `The coefficient of ${column} in the equation of ${row}. It may use frequency (Hz).`,
  }));
  return {
    ...ELECTRICAL,
    name: "custom_stamp",
    title: "Custom stamp",
    summary: "Your own entries in the nodal matrix, as expressions of frequency.",
    keywords: "user formula admittance matrix mna gyrator",
    equation:
      'Each setting "row,column" is one entry.\nA terminal\'s row sums the currents into the part.\nA name that starts with _ is a branch current, whose row equals zero.',
    prefix: "Y",
    parameters: [
      {
        name: "terminals",
        unit: "",
        kind: "text",
        default: DEFAULT_TERMINALS,
        help: "Terminal names, with commas between.",
      },
      ...entryParameters,
    ],
    ...halvedBlock(
      names.map((name) => ({ name, kind: "electrical", modes: 1 })),
      "Y(f)",
    ),
    stamp(settings, stamp) {
      const reserved = names.find((name) => name.startsWith("_"));
      if (reserved)
        stamp.refuse(
          `has a terminal ${quote(reserved)}. Only a branch current's name starts with _.`,
          "terminals",
        );
      const given = entries.filter(({ setting }) => settings.given(setting));
      const [rows, columns] = [
        new Set(given.map(({ row }) => row)),
        new Set(given.map(({ column }) => column)),
      ];
      for (const { setting, row, column } of given) {
        for (const name of [row, column]) {
          if (names.includes(name) || (name.startsWith("_") && rows.has(name) && columns.has(name))) continue;
          if (!name.startsWith("_"))
            stamp.refuse(`has no terminal ${quote(name)}.${suggest(name, names)}`, setting);
          stamp.refuse(
            `needs an entry in the ${rows.has(name) ? "column" : "row"} of the branch ${quote(name)}.`,
            setting,
          );
        }
        stamp.add(row, column, settings.complex(setting));
      }
    },
  };
}

const LEAKY = "0.02 + 2j*pi*frequency*1e-13";
const START: RawSettings = { "E0,E0": LEAKY, "E0,E1": -0.02, "E1,E0": -0.02, "E1,E1": 0.02 };
const example = stampFor(START);

export const customStamp: ElectricalComponent = {
  ...example,
  parameters: example.parameters.map((parameter) => ({ ...parameter, initial: START[parameter.name] })),
  variant: stampFor,
};
