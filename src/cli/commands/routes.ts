import { formatNumber } from "../../design/format-number.ts";
import { throwIfErrors } from "../../design/problem.ts";
import { Scope } from "../../design/scope.ts";
import { reportLayout } from "../../library/layout.ts";
import { type Command, JSON_OPTION, usageError } from "../command.ts";
import { printJson } from "../json-output.ts";
import { SOURCE_HELP, loadDesign } from "../load-design.ts";
import { withProgress } from "../progress.ts";
import { SET_OPTION } from "../set-option.ts";
import { alignColumns, print, printWarnings } from "../terminal.ts";

const KINDS = {
  route: "routed guide",
  wire: "routed wire",
  cell: "cell",
  ports: "port to port",
  metal: "metal",
};

export const routes: Command = {
  name: "routes",
  summary: "Place and route a circuit, and list its lengths",
  operands: ["FILE"],
  rest: "DATA",
  options: [
    { name: "wavelength", value: "LENGTH", help: "For effective lengths (default: 1.55 µm)" },
    SET_OPTION,
    JSON_OPTION,
  ],
  details: [...SOURCE_HELP, 'Effective lengths need an index in the design\'s "routing".'],
  async run(args) {
    const { design, warnings } = await loadDesign(args);
    const given = args.text("wavelength");
    if (given !== undefined && !design.routing?.index)
      usageError('--wavelength needs an index in the design\'s "routing".');
    const wavelength = new Scope({}).number(given ?? 1.55, "µm", "--wavelength");
    const { write: _, ...report } = await withProgress(({ signal, onProgress }) =>
      reportLayout(design, { signal, onProgress, wavelength }),
    );
    throwIfErrors(report.problems);
    if (args.has("json")) return printJson({ ...report, warnings: [...warnings, ...report.warnings] });
    const effective = design.routing?.index
      ? [`Effective length at ${formatNumber(1e3 * wavelength)} nm (µm)`]
      : [];
    const rows = report.routes.map(({ name, kind, length, effective_length }) => [
      name,
      KINDS[kind],
      length.toFixed(3),
      ...effective.map(() => effective_length?.toFixed(3) ?? "—"),
    ]);
    await print(
      rows.length > 0
        ? alignColumns([["Route", "Kind", "Length (µm)", ...effective], ...rows])
        : ["The layout has no route."],
    );
    printWarnings([...warnings, ...report.problems.map(({ message }) => message)]);
  },
};
