import { useMemo } from "react";
import { create } from "zustand";
import { C0 } from "../../../design/constants.ts";
import { covers } from "../../../design/grid.ts";
import { own } from "../../../design/names.ts";
import { useWireLight } from "../../canvas/view.ts";
import { fromTop } from "../../edits/probes.ts";
import { tidyReference } from "../../edits/wires.ts";
import type { Action, SpectrumAxes } from "../../extensions.ts";
import { QUIET_COLOUR } from "../../plot/colours.ts";
import type { PlotLayer } from "../../plot/figure.ts";
import { setView } from "../../plot/view.ts";
import { plotOption, setPlotOptions } from "../../state/plot-options.ts";
import {
  CIRCUIT_WORKSPACE,
  type EditorState,
  editorState,
  openCircuit,
  useEditor,
} from "../../state/store.ts";
import { waveLabel } from "./form.tsx";
import { spectrumWorker, useLive } from "./live.ts";
import { heldCursorOf, useHeldCursor } from "./view.ts";

/** The wavelength under the pointer, in µm. A click holds it for when the pointer leaves. */
const useCursor = create<{ hovered?: number }>(() => ({}));

export const hoverAt = (hovered: number | undefined): void => useCursor.setState({ hovered });
export const holdCursor = (analysis: string, cursor: number | undefined): void =>
  setView(analysis, { cursor });

const heldIn = ({ design, analysis }: EditorState): number | undefined =>
  heldCursorOf(design, analysis ?? "");

const lightsWires = ({ design, analysis }: EditorState): boolean =>
  plotOption<boolean>(design, analysis ?? "", "wire_light", true);

async function lightWires(): Promise<void> {
  const { drawn, errors } = useLive.getState();
  const wavelength = useCursor.getState().hovered ?? heldIn(editorState());
  const input = drawn?.drawing.input;
  const wanted = lightsWires(editorState()) && errors.length === 0 && wavelength !== undefined;
  if (!wanted || !drawn || input === undefined || !covers(drawn.drawing.band, C0 / wavelength)) {
    if (useWireLight.getState().light) useWireLight.setState({ light: undefined });
    return;
  }
  const { trail } = editorState();
  const { design, previewPorts } = drawn.request;
  const { connections, ports } = openCircuit({ design, trail });
  const references = [...Object.keys(connections), ...Object.values(ports)].map(tidyReference);
  const where = {
    input,
    frequency: C0 / wavelength,
    band: drawn.drawing.band,
    ports: references.map((reference) => fromTop(trail, reference)),
  };
  const { forward, backward } = await spectrumWorker.call((api) =>
    api.wavePowers({ ...design, ports: previewPorts ?? design.ports }, where),
  );
  const powers = new Map(
    references.map((reference, i) => [reference, { forward: forward[i], backward: backward[i] }]),
  );
  useWireLight.setState({ light: { input: waveLabel(input, drawn.drawing), wavelength, powers } });
}

/** Colours the wires by the power at the cursor, one solve at a time. Returns how to stop. */
export function followCursor(): () => void {
  let [busy, again] = [false, false];
  async function update(): Promise<void> {
    again = true;
    if (busy) return;
    busy = true;
    while (again) {
      again = false;
      // The spectrum's own run reports whatever is wrong.
      await lightWires().catch(() => useWireLight.setState({ light: undefined }));
    }
    busy = false;
  }
  const refresh = (): void => void update();
  const stops = [
    useCursor.subscribe(refresh),
    useLive.subscribe(
      ({ drawn, errors }, before) => (drawn !== before.drawn || errors !== before.errors) && refresh(),
    ),
    useEditor.subscribe((state, before) => {
      if (state.opening !== before.opening || state.analysis !== before.analysis) hoverAt(undefined);
      else if (state.trail !== before.trail || [heldIn, lightsWires].some((of) => of(state) !== of(before)))
        refresh();
    }),
  ];
  return () => stops.forEach((stop) => stop());
}

export function useCursorLayer({ analysis, xOf }: SpectrumAxes): PlotLayer | undefined {
  const held = useHeldCursor(analysis);
  return useMemo(() => {
    if (held === undefined) return undefined;
    const line = { color: QUIET_COLOUR, width: 1, dash: "dot" } as const;
    return { shapes: [{ type: "line", x0: xOf(held), x1: xOf(held), yref: "paper", y0: 0, y1: 1, line }] };
  }, [held, xOf]);
}

export const COLOUR_WIRES: Action = {
  label: "Colour wires by power",
  menu: "View",
  group: "plot",
  workspace: CIRCUIT_WORKSPACE,
  applies: ({ design, analysis }) => own(design.analyses, analysis ?? "")?.type === "spectrum",
  isOn: lightsWires,
  run: () => setPlotOptions(editorState().analysis!, { wire_light: !lightsWires(editorState()) }),
};
