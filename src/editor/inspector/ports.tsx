import { Cable } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import { componentOf } from "../../components/lookup.ts";
import type { Port } from "../../components/types.ts";
import { portReference } from "../../design/names.ts";
import { exposePort } from "../edits/parts.ts";
import { netOf } from "../edits/nets.ts";
import { connect, markOpen, wiredPorts, wiresOf } from "../edits/wires.ts";
import type { PartSectionProps } from "../extensions.ts";
import { circuitNamed, edit, editorState, openCircuit, useEditor } from "../state/store.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { Checkbox } from "../ui/choice.tsx";
import { Section } from "../ui/layout.tsx";
import { Menu, MenuItem } from "../ui/menu.tsx";

const MOST_OFFERED = 200;

/** The ports that a new wire from this one could end at: free optical ones, or electrical ones of other nets. */
function Partners({ from, kind }: { from: string; kind: Port["kind"] }): ReactElement[] {
  const { design } = editorState();
  const circuit = openCircuit(editorState());
  const taken = kind === "optical" ? wiredPorts(circuit).add(from) : netOf(wiresOf(circuit), from);
  const partners = Object.keys(circuit.instances)
    .flatMap((name) =>
      componentOf(design, circuit, name).ports.flatMap((port) =>
        port.kind === kind ? portReference(name, port.name) : [],
      ),
    )
    .filter((reference) => !taken.has(reference));
  if (partners.length === 0)
    return [
      <p key="" className="menu-help">
        No other port is free.
      </p>,
    ];
  return partners.slice(-MOST_OFFERED).map((reference) => (
    <MenuItem
      key={reference}
      onSelect={() => edit((draft, held) => void connect(draft, held, { reference: from }, { reference }))}
    >
      {reference}
    </MenuItem>
  ));
}

/** The ports that can take a wire, with all that the mouse can do to them on the canvas. */
export function Ports({ name, instance, component }: PartSectionProps): ReactElement | null {
  const connections = useEditor((state) => openCircuit(state).connections);
  const ports = useEditor((state) => openCircuit(state).ports);
  const wired = useMemo(() => wiredPorts({ connections, ports }), [connections, ports]);
  const free = component.ports.filter(
    (port) => port.kind === "electrical" || !wired.has(portReference(name, port.name)),
  );
  if (free.length === 0) return null;
  return (
    <Section title={free.some(({ kind }) => kind === "electrical") ? "Ports" : "Open ports"}>
      {free.map(({ name: port, role, kind }) => {
        const reference = portReference(name, port);
        return (
          <div key={port} className="inline">
            <span className="grow">{role ? `${port} (${role})` : port}</span>
            {kind === "optical" && (
              <Checkbox
                checked={instance.open?.includes(port) ?? false}
                onChange={(open) =>
                  edit((design, held) => markOpen(circuitNamed(design, held), reference, open))
                }
              >
                on purpose
              </Checkbox>
            )}
            <Menu align="end" trigger={<IconButton icon={Cable} label={`Wire ${port} to…`} />}>
              <Partners from={reference} kind={kind} />
            </Menu>
            <Button
              aria-label={`Make ${port} external`}
              onClick={() => edit((design, held) => void exposePort(design, held, reference))}
            >
              External
            </Button>
          </div>
        );
      })}
    </Section>
  );
}
