import type { ReactElement } from "react";
import { own, splitWave } from "../../../design/names.ts";
import type { Scalar } from "../../../design/schema.ts";
import { FACINGS, type Facing, type PortSettings } from "../../../device/wave/settings.ts";
import { checkNewName } from "../../edits/records.ts";
import { checkPortName } from "../../edits/rename.ts";
import { attempt } from "../../state/messages.ts";
import { edit } from "../../state/store.ts";
import { Checkbox, Select } from "../../ui/choice.tsx";
import { Hint, Row, Section } from "../../ui/layout.tsx";
import { ScalarField } from "../../ui/scalar-field.tsx";
import { SelectRow } from "../../ui/select-row.tsx";
import { textOfValue } from "../../ui/value-text.ts";
import { type Change, setter } from "../trials/cards.tsx";
import { renameSolvePort } from "./port-names.ts";
import { NamedCards, OptionalRow, type SolveForm, within } from "./rows.tsx";

type Added = Extract<PortSettings, { type: "mode" | "beam" }>;
type Beam = Extract<Added, { type: "beam" }>;
type Plane = Extract<Added, { type: "mode" }>;

const isAdded = (port: PortSettings | undefined): port is Added =>
  port?.type === "mode" || port?.type === "beam";

/** That of a standard single-mode fibre at 1550 nm, in µm. */
const FIBRE_RADIUS = 5.2;

export function Ports({ settings, change, cellPorts, waves, preview }: SolveForm): ReactElement {
  const changePorts = within(change, "ports", () => ({}));
  // A side view leaves out the ports that its cut misses.
  const isSolved = (name: string): boolean =>
    own(settings.ports, name) !== undefined ||
    !preview ||
    settings.type === "fdtd" ||
    settings.view !== "side" ||
    waves.includes(name);
  const drawn = cellPorts.filter((name) => !isAdded(own(settings.ports, name)) && isSolved(name));
  const setModes = (name: string, modes: Scalar | undefined): void =>
    setter(changePorts)(name)(modes === undefined ? undefined : { modes });
  const { inputs } = settings;
  const sent = waves.filter((wave) => {
    const { port, mode } = splitWave(wave);
    return inputs?.some((input) => input === port || input === `${port}@${mode}`) ?? true;
  });
  function send(wave: string, on: boolean): void {
    const next = waves.filter((other) => (other === wave ? on : sent.includes(other)));
    if (next.length === 0) throw new Error("Light must be sent into at least one port.");
    // A bare name would mean all the port's modes.
    const spelled = next.map((one) => (waves.includes(`${one}@1`) ? `${one}@0` : one));
    setter(change)("inputs")(next.length === waves.length ? undefined : spelled);
  }
  const lost = inputs?.filter((input) => !waves.includes(input.replace(/@0$/, ""))) ?? [];
  return (
    <Section title="Ports">
      <Row
        label="Inputs"
        help="The waves that are sent in. A circuit needs them all, or symmetries that give the rest"
      >
        <div className="trace-list wave-inputs">
          {waves.map((wave) => (
            <Checkbox
              key={wave}
              checked={sent.includes(wave)}
              onChange={(on) => attempt(() => send(wave, on))}
            >
              <span>{wave}</span>
            </Checkbox>
          ))}
        </div>
        {waves.length === 0 && <Hint>None yet</Hint>}
        {preview && lost.length > 0 && (
          <Hint>No longer ports: {lost.join(", ")}. Tick an input to drop them.</Hint>
        )}
      </Row>
      <OptionalRow
        label="Modes"
        help="At each of the cell's ports"
        value={settings.modes}
        placeholder="1"
        onChange={setter(change)("modes")}
      />
      {drawn.length > 1 && (
        <details className="fold" open={drawn.some((name) => own(settings.ports, name)) || undefined}>
          <summary>Modes port by port</summary>
          {drawn.map((name) => (
            <Row key={name} label={name} help="With no modes the port only absorbs">
              <ScalarField
                optional
                label={`Modes of ${name}`}
                unit=""
                value={(own(settings.ports, name) as { modes?: Scalar } | undefined)?.modes}
                placeholder={textOfValue(settings.modes ?? 1)}
                onChange={(modes) => setModes(name, modes)}
              />
            </Row>
          ))}
        </details>
      )}
    </Section>
  );
}

function BeamRows({ port, change }: { port: Beam; change: Change<Beam> }): ReactElement {
  const set = setter(change);
  return (
    <>
      <OptionalRow
        label="Tilt"
        help="From the side that it faces, towards the positive end of the other axis"
        unit="°"
        value={port.angle}
        placeholder="0"
        onChange={set("angle")}
      />
      <Row label="Waist radius" help="Where the field has fallen to 1/e: half the mode field diameter">
        <ScalarField
          label="Waist radius"
          unit="µm"
          value={port.waist_radius}
          onChange={set("waist_radius")}
        />
      </Row>
    </>
  );
}

function PlaneRows({ port, change }: { port: Plane; change: Change<Plane> }): ReactElement {
  const set = setter(change);
  return (
    <>
      <OptionalRow
        label="Width"
        help="Of the window in which its modes are solved"
        unit="µm"
        value={port.width}
        placeholder="all"
        onChange={set("width")}
      />
      <OptionalRow label="Its modes" value={port.modes} placeholder="1" onChange={set("modes")} />
    </>
  );
}

export function AddedPorts({ name, settings, change, cellPorts, axes, preview }: SolveForm): ReactElement {
  const items = Object.fromEntries(Object.entries(settings.ports ?? {}).filter(([, port]) => isAdded(port)));
  const is2d = settings.type === "wave_2d";
  const facings = FACINGS.filter((facing) => axes.slice(0, 2).some((axis) => facing.endsWith(axis)));
  function create(): Added {
    const { [`${axes[0]}_min` as const]: low = 0, [`${axes[0]}_max` as const]: high = 0 } =
      preview?.estimate.bounds ?? {};
    const middle = { [axes[0]]: Math.round(5 * (low + high)) / 10 };
    if (!is2d) return { type: "mode", facing: facings[1], ...middle };
    const above = settings.view === "side" ? { z: 0.5, angle: 10 } : { facing: facings[3], y: 1 };
    return { type: "beam", ...middle, ...above, waist_radius: FIBRE_RADIUS };
  }
  function rename(from: string, to: string): void {
    checkPortName(to);
    checkNewName(to, Object.fromEntries(cellPorts.map((port) => [port, port])));
    edit((design) => renameSolvePort(design, name, from, to));
  }
  const retype = (port: Added, type: Added["type"]): void => {
    for (const field of ["angle", "waist_radius", "width", "modes"])
      delete (port as Record<string, unknown>)[field];
    Object.assign(
      port,
      { type },
      type === "beam" ? { waist_radius: FIBRE_RADIUS } : { facing: port.facing ?? "+z" },
    );
  };
  return (
    <NamedCards<Added>
      title={is2d ? "Beams and added ports" : "Added ports"}
      noun="port"
      hint={
        is2d ? "A fibre's Gaussian beam, or the modes at any place." : "The modes of a guide at any place."
      }
      stem={is2d ? "fiber" : "port"}
      items={items as Record<string, Added>}
      change={within(change, "ports", () => ({})) as Change<Record<string, Added>>}
      create={create}
      rename={rename}
      describe={(port) => (port.type === "beam" ? "Gaussian beam" : `modes, facing ${port.facing}`)}
    >
      {(port, changePort) => (
        <>
          {is2d && (
            <SelectRow
              label="Kind"
              name="Kind of port"
              value={port.type}
              options={[
                { value: "beam", label: "Gaussian beam" },
                { value: "mode", label: "Guided modes" },
              ]}
              onChange={(type) => changePort((draft) => retype(draft, type))}
            />
          )}
          <Row label="Faces" help="Out of the device: the side that its light comes from">
            <Select<Facing>
              label="Faces"
              value={port.facing ?? "+z"}
              options={facings}
              onChange={setter(changePort)("facing")}
            />
          </Row>
          {axes.map((axis) => (
            <OptionalRow
              key={axis}
              label={axis}
              unit="µm"
              value={port[axis]}
              placeholder="0"
              onChange={setter(changePort)(axis)}
            />
          ))}
          {port.type === "beam" ? (
            <BeamRows port={port} change={changePort as Change<Beam>} />
          ) : (
            <PlaneRows port={port} change={changePort as Change<Plane>} />
          )}
        </>
      )}
    </NamedCards>
  );
}
