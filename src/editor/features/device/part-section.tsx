import { type ReactElement, useEffect } from "react";
import { create } from "zustand";
import type { PartIndicesApi } from "../../../../workers/part-indices.ts";
import { findParameter } from "../../../components/settings.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { own } from "../../../design/names.ts";
import { messageOf } from "../../../design/problem.ts";
import type { Design, Instance, RawSettings } from "../../../design/schema.ts";
import { LatestOnly } from "../../engine/latest.ts";
import { Stopped, WorkerClient } from "../../engine/worker-client.ts";
import type { PartSectionProps } from "../../extensions.ts";
import { useSolvedDesign, withoutDrawing } from "../../state/solved-design.ts";
import { useEditor } from "../../state/store.ts";
import { DataTable, Hint } from "../../ui/layout.tsx";
import { textOf } from "../modes/figures.ts";
import { usualWavelength } from "../modes/settings.ts";
import type { PartIndices, PartRequest } from "./part-indices.ts";
import { SectionPicker } from "./section-picker.tsx";
import { DEVICE_SETTING, SECTION_SETTING } from "./state.ts";

const worker = new WorkerClient<PartIndicesApi>(
  () => new Worker(new URL("../../../../workers/part-indices.ts", import.meta.url), { type: "module" }),
);

/** The last answer stays while the next for the same `subject` is worked out. */
const useAnswer = create<{ subject?: string; design?: Design; indices?: PartIndices; failure?: string }>(
  () => ({}),
);

const queue = new LatestOnly<PartRequest & { subject: string }>({
  async run({ subject, design, ...request }) {
    try {
      const indices = await worker.call((api) => api.indices({ ...request, design: withoutDrawing(design) }));
      useAnswer.setState({ subject, design, indices }, true);
    } catch (caught) {
      if (!(caught instanceof Stopped))
        useAnswer.setState({ subject, design, failure: messageOf(caught) }, true);
    }
  },
  cancel: () => undefined,
  kill: () => worker.stop(),
});

/** A part's settings, with those that the outermost instance overrides. */
function settingsAt(design: Design, path: string[], { settings }: Instance): RawSettings {
  const prefix = `${path.slice(1).join("/")}.`;
  const overrides = Object.entries(own(design.instances, path[0])?.overrides ?? {}).flatMap(([key, value]) =>
    key.startsWith(prefix) ? [[key.slice(prefix.length), value] as const] : [],
  );
  return { ...settings, ...Object.fromEntries(overrides) };
}

function Indices({ name, instance, section }: PartSectionProps & { section: string }): ReactElement {
  const design = useSolvedDesign();
  const trail = useEditor((state) => state.trail);
  const opening = useEditor((state) => state.opening);
  const subject = JSON.stringify([opening, trail, name, section]);
  useEffect(() => {
    const settings = settingsAt(design, [...trail, name], instance);
    queue.submit({
      subject,
      design,
      trail,
      component: instance.component,
      settings,
      wavelength: usualWavelength(design),
    });
  }, [subject, design, trail, name, instance]);

  const answer = useAnswer();
  if (answer.subject !== subject) return <Hint>Solving for its mode…</Hint>;
  // The circuit's own check gives the reason in full, under the settings.
  if (!answer.indices)
    return (
      <p className="hint" title={answer.failure}>
        It gives no indices as it stands.
      </p>
    );
  const { wavelength, modes } = answer.indices;
  const isCoupler = modes[0].couplingLength !== undefined;
  const rows = modes.map(({ name: mode, nEff, nGroup, loss, couplingLength = 0 }) => [
    mode,
    textOf("nEff", nEff),
    textOf("nGroup", nGroup),
    isCoupler ? `${formatNumber(couplingLength, 4)} µm` : `${textOf("loss", Number(loss.toFixed(7)))} dB/cm`,
  ]);
  return (
    <div className="part-indices" aria-busy={answer.design !== design}>
      <DataTable
        columns={[
          `${formatNumber(1e3 * wavelength, 5)} nm`,
          "n_eff",
          "n_group",
          isCoupler ? "Crossover" : "Loss",
        ]}
        rows={rows}
      />
    </div>
  );
}

export default function PartSection(props: PartSectionProps): ReactElement {
  const { name, instance, component } = props;
  const device = instance.settings?.[DEVICE_SETTING];
  const section = instance.settings?.[SECTION_SETTING];
  return (
    <SectionPicker
      parts={[name]}
      values={[section]}
      device={findParameter(component, DEVICE_SETTING) && (typeof device === "string" ? device : "")}
    >
      {typeof section === "string" && section !== "" && <Indices {...props} section={section} />}
    </SectionPicker>
  );
}
