import {
  Ban,
  CornerDownRight,
  CornerLeftUp,
  Crosshair,
  Group,
  LogIn,
  Network,
  Pencil,
  Plus,
  StickyNote,
  Ungroup,
  Unplug,
} from "lucide-react";
import { subcircuitOf } from "../../design/hierarchy.ts";
import { splitPortReference } from "../../design/names.ts";
import type { Design } from "../../design/schema.ts";
import { fitItems, insertionPoint, useFocusRequest, view } from "../canvas/view.ts";
import { groupItems, ungroupPart } from "../edits/group.ts";
import { exposePort } from "../edits/parts.ts";
import { endsOf, toggleProbe } from "../edits/probes.ts";
import { drawingOf } from "../edits/records.ts";
import { markOpen, openPorts, removeBrokenWires, wiredPorts } from "../edits/wires.ts";
import type { Action } from "../extensions.ts";
import { NOTE, insertEntry } from "../palette/entries.ts";
import { quickAdd } from "../palette/quick-add.tsx";
import { itemKey, namesOfKind } from "../state/items.ts";
import { toast } from "../state/messages.ts";
import {
  CIRCUIT_WORKSPACE,
  type EditorState,
  circuitNamed,
  edit,
  editorState,
  goTo,
  openCircuit,
  openCircuitName,
} from "../state/store.ts";
import { documents } from "../storage/documents.ts";

const selectedParts = ({ selection }: EditorState): string[] => namesOfKind(selection, "part");

/** The name of the instance, when one subcircuit's instance is all that is selected. */
function selectedSubcircuit(state: EditorState): string | undefined {
  const [name, ...others] = selectedParts(state);
  return name !== undefined &&
    others.length === 0 &&
    subcircuitOf(state.design, openCircuit(state).instances[name])
    ? name
    : undefined;
}

export function editOrEnter(): void {
  const state = editorState();
  const name = selectedSubcircuit(state);
  if (name === undefined) useFocusRequest.setState({ field: "" });
  else goTo([...state.trail, name]);
}

const selectedWire = (state: EditorState): string[] =>
  state.selection.size === 1 ? endsOf(openCircuit(state), [...state.selection][0]) : [];

/** The unwired port that was right-clicked, or else the open ports of the selection, or else all open ports. */
function portsInQuestion(state: EditorState): string[] {
  if (view.port !== undefined && !wiredPorts(openCircuit(state)).has(view.port)) return [view.port];
  return openPorts(
    state.design,
    openCircuitName(state),
    state.selection.size > 0 ? selectedParts(state) : undefined,
  );
}

const hasOpenPorts = (state: EditorState): boolean => portsInQuestion(state).length > 0;

/** The canvas must first draw what an edit has added. */
const fitSoon = (): void => void setTimeout(() => fitItems(), 50);

export function exposeAll(design: Design, circuit: string | undefined, references: string[]): void {
  const { parts } = drawingOf(circuitNamed(design, circuit));
  const height = (reference: string): number => parts[splitPortReference(reference).instance].y;
  for (const reference of references.toSorted((a, b) => height(a) - height(b)))
    exposePort(design, circuit, reference);
  if (references.length > 1) fitSoon();
}

async function tidy(): Promise<void> {
  const state = editorState();
  const circuit = openCircuit(state);
  const bare = { ...circuit, schematic: undefined };
  const { parts, ports } = await documents.call((api) => api.layOut(state.design, bare));
  if (openCircuit(editorState()) !== circuit) return;
  edit((design, name) => {
    const drawing = drawingOf(circuitNamed(design, name));
    Object.assign(drawing.parts, parts);
    Object.assign(drawing.ports, ports);
  });
  fitSoon();
}

const onCanvas = { menu: "Circuit", workspace: CIRCUIT_WORKSPACE, inContextMenu: true } as const;
const nothingSelected = ({ selection }: EditorState): boolean => selection.size === 0;

export const GROUP: Action = {
  ...onCanvas,
  label: "Group into a subcircuit",
  group: "hierarchy",
  keys: ["Mod+G"],
  icon: Group,
  applies: (state) => selectedParts(state).length > 0,
  run: () => edit((design, circuit) => [groupItems(design, circuit, editorState().selection)]),
};

export const UNGROUP: Action = {
  ...onCanvas,
  label: "Ungroup",
  group: "hierarchy",
  keys: ["Mod+Shift+G"],
  icon: Ungroup,
  applies: (state) => selectedSubcircuit(state) !== undefined,
  run: () => edit((design, circuit) => ungroupPart(design, circuit, selectedSubcircuit(editorState())!)),
};

export const ENTER: Action = {
  ...UNGROUP,
  label: "Enter subcircuit",
  keys: ["I"],
  icon: CornerDownRight,
  run: editOrEnter,
};

export const PROBE: Action = {
  ...onCanvas,
  label: "Add or remove a probe",
  group: "ports",
  keys: ["P"],
  icon: Crosshair,
  applies: (state) => selectedWire(state).length > 0,
  run: () => edit((design) => toggleProbe(design, editorState().trail, selectedWire(editorState()))),
};

export const REMOVE_BROKEN_WIRES: Action = {
  ...onCanvas,
  label: "Remove wires that lead nowhere",
  group: "tidy",
  icon: Unplug,
  inContextMenu: false,
  run() {
    const count = (): number => wiredPorts(openCircuit(editorState())).size;
    const before = count();
    edit(removeBrokenWires);
    if (count() === before) toast("Every wire here leads to a port.");
  },
};

export const CIRCUIT_ACTIONS: Action[] = [
  {
    ...onCanvas,
    label: "Add a component…",
    group: "add",
    keys: ["/", "A"],
    icon: Plus,
    run: () => quickAdd(insertionPoint()),
  },
  {
    ...onCanvas,
    label: "Add a note",
    group: "add",
    keys: ["N"],
    icon: StickyNote,
    applies: nothingSelected,
    run: () => insertEntry(NOTE, insertionPoint()),
  },
  {
    ...onCanvas,
    label: "Edit settings",
    group: "add",
    keys: ["E"],
    icon: Pencil,
    applies: ({ selection }) => selection.size === 1,
    run: () => useFocusRequest.setState({ field: "" }),
  },
  {
    ...onCanvas,
    label: "Make open ports external",
    group: "ports",
    keys: ["O"],
    icon: LogIn,
    applies: hasOpenPorts,
    run: () => edit((design, circuit) => exposeAll(design, circuit, portsInQuestion(editorState()))),
  },
  {
    ...onCanvas,
    label: "Leave ports open on purpose",
    group: "ports",
    keys: ["Q"],
    icon: Ban,
    applies: hasOpenPorts,
    run: () =>
      edit((design, circuit) => {
        for (const port of portsInQuestion(editorState()))
          markOpen(circuitNamed(design, circuit), port, true);
      }),
  },
  PROBE,
  GROUP,
  UNGROUP,
  ENTER,
  {
    ...onCanvas,
    label: "Leave subcircuit",
    group: "hierarchy",
    keys: ["U"],
    icon: CornerLeftUp,
    applies: ({ trail }) => trail.length > 0,
    run() {
      const { trail } = editorState();
      goTo(trail.slice(0, -1), [itemKey("part", trail[trail.length - 1])]);
    },
  },
  {
    ...onCanvas,
    label: "Lay out automatically",
    group: "tidy",
    icon: Network,
    inContextMenu: false,
    run: tidy,
  },
  REMOVE_BROKEN_WIRES,
];
