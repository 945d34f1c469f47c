import { PencilRuler } from "lucide-react";
import type { ReactElement } from "react";
import { findParameter } from "../../../components/settings.ts";
import { own } from "../../../design/names.ts";
import { COEFFICIENTS } from "../../../device/physics/coefficients.ts";
import { setSetting } from "../../edits/parts.ts";
import { hasPhysics } from "../../edits/regions.ts";
import type { PartSectionProps } from "../../extensions.ts";
import { circuitNamed, edit, useEditor } from "../../state/store.ts";
import { IconButton } from "../../ui/button.tsx";
import { Select } from "../../ui/choice.tsx";
import { Hint, Section } from "../../ui/layout.tsx";
import { DEVICE_SETTING, SECTION_SETTING, showSection } from "../device/state.ts";

/** A device's loss is added to the part's own, so that one stays. */
const FOLLOWED = COEFFICIENTS.filter((name) => name !== "propagation_loss");
const OF_MODE = ["n_eff", "n_group"];

/** Chooses the doped or heated cross-section that a part follows. */
export default function DevicePicker({ name, instance, component }: PartSectionProps): ReactElement | null {
  const sections = useEditor(({ design }) => design.cross_sections);
  const given = instance.settings?.[DEVICE_SETTING];
  const device = typeof given === "string" ? given : "";
  const offered = Object.keys(sections ?? {}).filter((one) => one === device || hasPhysics(sections![one]));
  if (offered.length === 0 && device === "") return null;
  const choose = (chosen: string): void =>
    edit((design, circuit) => {
      const part = circuitNamed(design, circuit).instances[name];
      for (const key of Object.keys(part.settings ?? {}))
        if (key.startsWith(`${DEVICE_SETTING}_`)) setSetting(part, key, undefined);
      setSetting(part, DEVICE_SETTING, chosen || undefined);
      for (const setting of FOLLOWED) {
        const isDecided = chosen !== "" || (OF_MODE.includes(setting) && !!part.settings?.[SECTION_SETTING]);
        const first = part.settings?.[setting] ?? findParameter(component, setting)?.initial;
        setSetting(part, setting, isDecided ? undefined : first);
      }
    });
  const open = (
    <IconButton
      icon={PencilRuler}
      label="Open the device"
      disabled={!own(sections, device)}
      onClick={() => showSection(device)}
    />
  );
  return (
    <Section title="Device" tools={open}>
      <Select
        label="Device"
        value={device}
        options={[{ value: "", label: "None: typed tuning" }, ...offered]}
        onChange={choose}
      />
      {device !== "" && <Hint>Settings left empty follow its charge and heat.</Hint>}
    </Section>
  );
}
