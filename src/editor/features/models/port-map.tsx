import type { ReactElement } from "react";
import type { Port } from "../../../components/types.ts";
import { own, portReference } from "../../../design/names.ts";
import type { Circuit, Design } from "../../../design/schema.ts";
import { tidyReference } from "../../edits/wires.ts";
import { circuitNamed } from "../../state/store.ts";
import { Checkbox, Select } from "../../ui/choice.tsx";
import { Notice } from "../../ui/layout.tsx";
import { type PartAddress, type PortMap, inverted, portsLeftOut, portsOfPart } from "./edits.ts";

/** What is at the other end of each wire. */
function partnersIn({ connections, ports }: Circuit): Map<string, string> {
  const wires = Object.entries(connections).flatMap(([a, b]) => [
    [a, b],
    [b, a],
  ]);
  const leads = Object.entries(ports).map(([name, reference]) => [reference, name]);
  return new Map([...wires, ...leads].map(([end, other]) => [tidyReference(end), other]));
}

/** A port takes one wire, so the one that had the chosen partner gets this one's in exchange. */
function paired(map: PortMap, port: string, partner: string): PortMap {
  const pairs = new Map(Object.entries(map));
  const rival = own(inverted(map), partner);
  if (rival !== undefined) pairs.set(rival, pairs.get(port) ?? "");
  pairs.set(port, partner);
  return Object.fromEntries([...pairs].filter(([, to]) => to !== ""));
}

const described = ({ name, role }: Port): string => (role ? `${name} (${role})` : name);

interface PortMapProps {
  design: Design;
  part: PartAddress;
  /** The ports of the model that takes over. */
  ports: readonly Port[];
  map: PortMap;
  onChange: (map: PortMap) => void;
}

export function PortMapEditor({ design, part, ports, map, onChange }: PortMapProps): ReactElement {
  const partners = partnersIn(circuitNamed(design, part.circuit));
  const lost = portsLeftOut(design, part, map);
  const options = [
    { value: "", label: "none" },
    ...ports.map((port) => ({ value: port.name, label: described(port) })),
  ];
  return (
    <>
      <table className="map-table">
        <thead>
          <tr>
            <th>Port of {part.name}</th>
            <th>Wired to</th>
            <th>Becomes</th>
          </tr>
        </thead>
        <tbody>
          {portsOfPart(design, part).map((port) => {
            const partner = partners.get(portReference(part.name, port.name));
            return (
              <tr key={port.name}>
                <td>{described(port)}</td>
                <td className="hint" title={partner}>
                  {partner ?? "nothing"}
                </td>
                <td>
                  <Select
                    label={`Partner of ${port.name}`}
                    value={own(map, port.name) ?? ""}
                    options={options}
                    onChange={(to) => onChange(paired(map, port.name, to))}
                  />
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {lost.length > 0 && (
        <Notice severity="warning">
          {lost.length === 1 ? "The wire" : "The wires"} at {lost.join(", ")} will be removed, for want of a
          partner.
        </Notice>
      )}
    </>
  );
}

export function TwinsChoice({
  count,
  checked,
  onChange,
}: {
  count: number;
  checked: boolean;
  onChange: (checked: boolean) => void;
}): ReactElement | null {
  if (count === 0) return null;
  return (
    <Checkbox checked={checked} onChange={onChange}>
      Also for the {count === 1 ? "other placeholder" : `${count} other placeholders`} like it
    </Checkbox>
  );
}
