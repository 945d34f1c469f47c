import type { ReactElement } from "react";
import { fail } from "../../../../design/problem.ts";
import { INDEX_AXES, type IndexTable, ROUTE_LIMITS, type Routing } from "../../../../design/route-schema.ts";
import type { Scalar } from "../../../../design/schema.ts";
import { Select } from "../../../ui/choice.tsx";
import { Hint, Notice, Row } from "../../../ui/layout.tsx";
import { useDesignScope } from "../../../ui/scalar-field.tsx";
import { counted } from "../words.ts";
import { Fields, NoTool, put } from "./fields.tsx";
import { type Field, number, point } from "./tables.ts";

type Index = NonNullable<Routing["index"]>;

const GUIDE: Field[] = [
  { ...number("n_eff", "automatic", "Of the guide that each routed wire becomes."), label: "n_eff" },
  { ...number("n_group", "automatic"), label: "n_group" },
];
const LOSS: Field = { key: "propagation_loss", label: "loss", kind: "scalar", unit: "dB/µm", otherwise: "0" };
const MODES: Field[] = [
  { key: "mode", kind: "text", otherwise: "TE0" },
  { ...point("wavelength", undefined, "The band that is solved."), label: "band" },
];

const UNITS = { wavelength: "µm", width: "µm", offset: "µm", curvature: "1/µm", angle: "°" };
const TABLE: Field[] = [
  ...INDEX_AXES.map((key): Field => ({
    key,
    kind: "list",
    unit: UNITS[key],
    otherwise: "any",
    help: "Rising values, with commas between.",
  })),
  { key: "n_eff", label: "n_eff", kind: "list" },
];
const MOST_ON_AN_AXIS = 1000;

const FIRST: Readonly<Record<Index["type"], Index>> = {
  modes: { type: "modes" },
  // The usual guide: 2.44 at 1.55 µm, with a group index of 4.18.
  table: { type: "table", wavelength: [1.5, 1.6], n_eff: [2.4961, 2.3839] },
};

function TableFields({
  table,
  onChange,
}: {
  table: IndexTable;
  onChange: (table: IndexTable) => void;
}): ReactElement {
  const scope = useDesignScope();
  function set(key: string, given: unknown): void {
    const unit = key === "curvature" ? "" : (TABLE.find((field) => field.key === key)!.unit ?? "");
    const values = (given as Scalar[] | undefined)?.map((scalar) => scope.number(scalar, unit, key));
    const most = key === "n_eff" ? ROUTE_LIMITS.tableValues : MOST_ON_AN_AXIS;
    if (key === "n_eff" && !values?.length) fail("empty", "It needs at least one value.");
    if (values && values.length > most) fail("too-large", `It takes at most ${counted(most, "value")}.`);
    if (key !== "n_eff" && values?.some((value, i) => i > 0 && value <= values[i - 1]))
      fail("index-table", "The values must rise.");
    const next = { ...table };
    put(next, key, values?.length ? values : undefined);
    onChange(next);
  }
  const axes = INDEX_AXES.filter((axis) => table[axis]);
  const size = axes.reduce((product, axis) => product * table[axis]!.length, 1);
  const order =
    axes.length > 0
      ? `: ${axes.map((axis, i) => `${i === axes.length - 1 ? "one for" : "for"} each ${axis}`).join(", ")}`
      : "";
  const words = `n_eff takes ${counted(size, "value")}${order}.`;
  return (
    <>
      <Fields fields={TABLE} values={table} onChange={set} />
      {size === table.n_eff.length ? (
        <Hint>{words}</Hint>
      ) : (
        <Notice severity="error">
          {words} It has {table.n_eff.length}.
        </Notice>
      )}
    </>
  );
}

interface RouteIndexProps {
  routing: Routing;
  change: (recipe: (routing: Routing) => void) => void;
}

/** Where n_eff along the routes comes from. */
export function RouteIndex({ routing: { index, guide }, change }: RouteIndexProps): ReactElement {
  const setIndex = (next: Index | undefined): void => change((draft) => put(draft, "index", next));
  const options = [
    { value: "none", label: "As typed" },
    { value: "modes", label: "Solved modes" },
    { value: "table", label: "A table" },
  ] as const;
  const isTyped = (field: Field): boolean => !index || guide?.[field.key] !== undefined;
  return (
    <div className="row-group">
      <Row label="index" help="Along each guide that has no index of its own." tools={<NoTool />}>
        <Select
          label="Index along routes"
          value={index?.type ?? "none"}
          options={options}
          onChange={(type) => setIndex(type === "none" ? undefined : FIRST[type])}
        />
      </Row>
      {index?.type === "table" && <TableFields table={index} onChange={setIndex} />}
      {index?.type === "modes" && (
        <Fields
          fields={MODES}
          values={{ wavelength: [1.5, 1.6], ...index }}
          onChange={(key, value) => change((draft) => put(draft.index, key, value))}
        />
      )}
      <Fields
        fields={[...GUIDE.filter(isTyped), LOSS]}
        values={guide}
        owner="route"
        onChange={(key, value) => change((draft) => put((draft.guide ??= {}), key, value))}
      />
    </div>
  );
}
