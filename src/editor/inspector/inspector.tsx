import { X } from "lucide-react";
import { type ReactElement, type RefObject, useEffect, useRef } from "react";
import { own } from "../../design/names.ts";
import { ActionButton } from "../actions/action-button.tsx";
import { GROUP, PROBE } from "../actions/circuit-actions.ts";
import { DELETE } from "../actions/edit-actions.ts";
import { useFocusRequest } from "../canvas/view.ts";
import { endsOf, probeAt } from "../edits/probes.ts";
import { drawingOf } from "../edits/records.ts";
import { renamePort, renameProbe } from "../edits/rename.ts";
import { FEATURES } from "../extensions.ts";
import { itemKey, splitItemKey } from "../state/items.ts";
import { circuitNamed, edit, endGesture, openCircuit, openCircuitName, useEditor } from "../state/store.ts";
import { IconButton } from "../ui/button.tsx";
import { Hint, Row, Section } from "../ui/layout.tsx";
import { NumberField } from "../ui/scalar-field.tsx";
import { NameField } from "../ui/text-field.tsx";
import { Parameters } from "./parameters.tsx";
import { PartInspector } from "./part-inspector.tsx";
import { PlacementTools } from "./placement-tools.tsx";
import { SharedSettings } from "./shared-settings.tsx";

function PortInspector({ name }: { name: string }): ReactElement {
  const reference = useEditor((state) => own(openCircuit(state).ports, name));
  const rename = (to: string): void =>
    edit((design, circuit) => {
      renamePort(design, circuit, name, to);
      return [itemKey("port", to)];
    });
  return (
    <Section title="External port" tools={<PlacementTools />}>
      <Row label="Name">
        <NameField label="Name" name={name} onRename={rename} />
      </Row>
      <Hint>
        {reference === undefined
          ? "Drag from its dot to a port of a part."
          : `Light enters and leaves the circuit here, at ${reference}.`}
      </Hint>
    </Section>
  );
}

function NoteInspector({ name }: { name: string }): ReactElement {
  const note = useEditor((state) => openCircuit(state).schematic?.notes[name]);
  const change = (fields: { text?: string; width?: number }, gesture?: string): void =>
    edit(
      (design, circuit) => void Object.assign(drawingOf(circuitNamed(design, circuit)).notes[name], fields),
      gesture,
    );
  return (
    <Section title="Note" tools={<ActionButton action={DELETE} />}>
      <textarea
        aria-label="Text of the note"
        rows={6}
        value={note?.text}
        onChange={(event) => change({ text: event.target.value }, `note ${name}`)}
        onBlur={endGesture}
      />
      <Row label="Width">
        <NumberField
          label="Width in pixels"
          value={note?.width}
          placeholder="200"
          onChange={(width) => change({ width: width && Math.min(Math.max(width, 60), 2000) })}
        />
      </Row>
    </Section>
  );
}

const ProbeName = ({ name }: { name: string }): ReactElement => (
  <NameField
    label="Probe name"
    name={name}
    onRename={(to) => edit((design) => renameProbe(design, name, to))}
  />
);

function WireInspector({ item }: { item: string }): ReactElement {
  const state = useEditor();
  const ends = endsOf(openCircuit(state), item);
  const probe = probeAt(state.design, state.trail, ends);
  return (
    <Section title="Wire" tools={<ActionButton action={DELETE} />}>
      <Hint>
        From {ends[0]} to {ends[1] ?? `the external port ${splitItemKey(item).name}`}. A wire has no length,
        loss or phase.
      </Hint>
      {probe !== undefined && (
        <>
          <Row label="Probe">
            <ProbeName name={probe} />
          </Row>
          <Hint>
            Forward is the light that leaves {state.design.probes![probe]}, and backward the light that enters
            it.
          </Hint>
        </>
      )}
      <div>
        <ActionButton
          action={PROBE}
          text={probe === undefined ? "Plot the light on this wire" : "Remove the probe"}
        />
      </div>
    </Section>
  );
}

function Probes(): ReactElement | null {
  const probes = Object.entries(useEditor(({ design }) => design.probes) ?? {});
  if (probes.length === 0) return null;
  return (
    <Section title="Probes">
      {probes.map(([name, reference]) => (
        <Row
          key={name}
          label={<ProbeName name={name} />}
          tools={
            <IconButton
              icon={X}
              label={`Remove ${name}`}
              onClick={() =>
                edit((design) => {
                  delete design.probes![name];
                })
              }
            />
          }
        >
          <span className="plain-value">{reference}</span>
        </Row>
      ))}
    </Section>
  );
}

function DesignInspector(): ReactElement {
  const subcircuit = useEditor(openCircuitName);
  const description = useEditor((state) => openCircuit(state).description);
  const describe = (text: string): void =>
    edit(
      (design, circuit) => void (circuitNamed(design, circuit).description = text || undefined),
      "description",
    );
  return (
    <>
      <Section title={subcircuit === undefined ? "Design" : `Subcircuit ${subcircuit}`}>
        <textarea
          className="quiet"
          aria-label="Description"
          placeholder="Add a description"
          value={description ?? ""}
          onChange={(event) => describe(event.target.value)}
          onBlur={endGesture}
        />
      </Section>
      {subcircuit !== undefined && <Parameters inner />}
      <Parameters />
      <Probes />
      {FEATURES.map(({ DesignSection }, i) => DesignSection && <DesignSection key={i} />)}
    </>
  );
}

function ItemInspector({ item }: { item: string }): ReactElement {
  const { kind, name } = splitItemKey(item);
  if (kind === "part") return <PartInspector name={name} />;
  if (kind === "port") return <PortInspector name={name} />;
  return kind === "note" ? <NoteInspector name={name} /> : <WireInspector item={item} />;
}

/** Focuses the field that a command has asked for. */
export function useRequestedFocus(): RefObject<HTMLDivElement | null> {
  const holder = useRef<HTMLDivElement>(null);
  const wanted = useFocusRequest(({ field }) => field);
  useEffect(() => {
    if (wanted === undefined) return;
    const fields = [
      ...holder.current!.querySelectorAll<HTMLInputElement>("input:not([type=checkbox]), textarea"),
    ];
    const field =
      fields.find((input) => (wanted ? input.ariaLabel === wanted : !input.closest(".name-field"))) ??
      fields.at(0);
    field?.closest("details")?.setAttribute("open", "");
    field?.focus();
    field?.select();
    useFocusRequest.setState({ field: undefined });
  }, [wanted]);
  return holder;
}

export function Inspector(): ReactElement {
  const selection = useEditor((state) => state.selection);
  const trail = useEditor((state) => state.trail);
  const holder = useRequestedFocus();
  const [first] = selection;
  return (
    <div ref={holder}>
      {selection.size === 0 && <DesignInspector />}
      {selection.size === 1 && <ItemInspector key={`${trail.join("/")} ${first}`} item={first} />}
      {selection.size > 1 && (
        <Section title={`${selection.size} selected`} tools={<PlacementTools />}>
          <div>
            <ActionButton action={GROUP} text={GROUP.label} />
          </div>
        </Section>
      )}
      {selection.size > 1 &&
        FEATURES.map(({ SelectionSection }, i) => SelectionSection && <SelectionSection key={i} />)}
      {selection.size > 1 && <SharedSettings />}
    </div>
  );
}
