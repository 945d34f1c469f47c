import type { ReactElement } from "react";
import { own, splitWave } from "../../../design/names.ts";
import type { SymmetrySettings } from "../../../device/wave/settings.ts";
import { Checkbox, Select } from "../../ui/choice.tsx";
import { Hint, Row } from "../../ui/layout.tsx";
import { CardList, type Change, setter } from "../trials/cards.tsx";
import { elementLabel } from "../trials/fields.tsx";
import type { Preview } from "./inspect.ts";
import { ElementPicker, OptionalRow, type SolveForm, usualElement, within } from "./rows.tsx";

type Swap = Extract<SymmetrySettings, { ports: unknown }>;
type Equality = Exclude<SymmetrySettings, Swap>;

interface RowsProps<T> {
  symmetry: T;
  waves: string[];
  change: Change<T>;
}

/** The ports that a mirror through their middle exchanges, for the first mirror that exchanges any and is new. */
function likelySwap(preview: Preview | undefined, taken: readonly SymmetrySettings[]): Swap {
  const ports = preview?.ports.filter(({ modes }) => modes > 0) ?? [];
  const swaps = (["y", "x"] as const).map((axis) => {
    const other = axis === "x" ? "y" : "x";
    const twice = Math.min(...ports.map((port) => port[axis])) + Math.max(...ports.map((port) => port[axis]));
    const pairs = ports.flatMap((a, i) =>
      ports
        .slice(i + 1)
        .filter((b) => Math.hypot(a[axis] + b[axis] - twice, a[other] - b[other]) < 1e-3)
        .map((b) => [a.name, b.name]),
    );
    return { ports: Object.fromEntries(pairs) as Swap["ports"] };
  });
  const isNew = (swap: Swap): boolean =>
    !taken.some((known) => JSON.stringify(known) === JSON.stringify(swap));
  return swaps.find((swap) => Object.keys(swap.ports).length > 0 && isNew(swap)) ?? { ports: {} };
}

function SwapRows({ symmetry: { ports, negate = [] }, waves, change }: RowsProps<Swap>): ReactElement {
  const names = [...new Set(waves.map((wave) => splitWave(wave).port))];
  const imageOf = (port: string): string =>
    own(ports, port) ?? Object.keys(ports).find((from) => ports[from] === port) ?? port;
  /** It stays a permutation: the port that had this image gets the one that is freed. */
  function move(port: string, to: string): void {
    const images = new Map(names.map((name) => [name, imageOf(name)]));
    const rival = names.find((name) => images.get(name) === to)!;
    images.set(rival, images.get(port)!).set(port, to);
    const moved = [...images].filter(([from, image]) => from !== image);
    change((draft) => void (draft.ports = Object.fromEntries(moved)));
  }
  const flip = (wave: string, on: boolean): void => {
    const next = [...negate.filter((other) => other !== wave), ...(on ? [wave] : [])];
    setter(change)("negate")(next.length > 0 ? next : undefined);
  };
  const odd = [...new Set([...waves.filter((wave) => wave.includes("@")), ...negate])];
  return (
    <>
      {names.map((port) => (
        <Row key={port} label={`${port} goes to`}>
          <Select
            label={`${port} goes to`}
            value={imageOf(port)}
            options={names}
            onChange={(to) => move(port, to)}
          />
        </Row>
      ))}
      {odd.length > 0 && (
        <Row label="Odd" help="The waves that change sign, as a second mode does in a mirror">
          <div className="trace-list">
            {odd.map((wave) => (
              <Checkbox key={wave} checked={negate.includes(wave)} onChange={(on) => flip(wave, on)}>
                <span>{wave}</span>
              </Checkbox>
            ))}
          </div>
        </Row>
      )}
    </>
  );
}

function EqualityRows({ symmetry, waves, change }: RowsProps<Equality>): ReactElement {
  const set = setter(change);
  return (
    <>
      <ElementPicker label="Element" element={symmetry.element} waves={waves} onChange={set("element")} />
      <Hint>equals the factor times</Hint>
      <ElementPicker label="Source" element={symmetry.equals} waves={waves} onChange={set("equals")} />
      <OptionalRow label="Factor" value={symmetry.factor} placeholder="1" onChange={set("factor")} />
    </>
  );
}

function describe(symmetry: SymmetrySettings): [string, string] {
  if (!("ports" in symmetry)) return [elementLabel(symmetry.element), `as ${elementLabel(symmetry.equals)}`];
  const { ports } = symmetry;
  const moves = Object.entries(ports).flatMap(([from, to]) => {
    const back = own(ports, to) ?? from;
    return back !== from
      ? `${from} → ${to}`
      : own(ports, to) === undefined || from < to
        ? `${from} ↔ ${to}`
        : [];
  });
  return [moves.join(", "), ""];
}

export function Symmetries({ settings, change, waves, preview }: SolveForm): ReactElement {
  const { symmetries = [] } = settings;
  function retype(symmetry: SymmetrySettings, kind: "ports" | "element"): void {
    const element = usualElement(waves, preview);
    for (const field of Object.keys(symmetry)) delete (symmetry as Record<string, unknown>)[field];
    Object.assign(symmetry, kind === "ports" ? likelySwap(preview, []) : { element, equals: element });
  }
  return (
    <>
      <CardList<SymmetrySettings>
        title="Port symmetries"
        noun="symmetry"
        hint="Ports that mirror each other need be solved only once."
        items={symmetries}
        change={within(change, "symmetries", () => [])}
        create={() => likelySwap(preview, symmetries)}
        describe={describe}
      >
        {(symmetry, changeOne) => (
          <>
            <Select
              label="Kind of symmetry"
              value={"ports" in symmetry ? "ports" : "element"}
              options={[
                { value: "ports", label: "Ports change places" },
                { value: "element", label: "One element equals another" },
              ]}
              onChange={(kind) => changeOne((draft) => retype(draft, kind))}
            />
            {"ports" in symmetry ? (
              <SwapRows symmetry={symmetry} waves={waves} change={changeOne as Change<Swap>} />
            ) : (
              <EqualityRows symmetry={symmetry} waves={waves} change={changeOne as Change<Equality>} />
            )}
          </>
        )}
      </CardList>
      {(symmetries.length > 0 || settings.check_symmetries) && (
        <div className="section wave-sequel">
          <Checkbox
            checked={settings.check_symmetries ?? false}
            onChange={(on) => setter(change)("check_symmetries")(on || undefined)}
          >
            Test them against the full solve
          </Checkbox>
        </div>
      )}
    </>
  );
}
