import { PencilRuler } from "lucide-react";
import type { ReactElement } from "react";
import { own } from "../../../design/names.ts";
import { hasPhysics } from "../../edits/regions.ts";
import { edit, useEditor } from "../../state/store.ts";
import { IconButton } from "../../ui/button.tsx";
import { Select } from "../../ui/choice.tsx";
import { Row } from "../../ui/layout.tsx";
import { assignDevice } from "./assign.ts";
import { showSection } from "./state.ts";

/** Chooses the doped or heated cross-section that a part follows. `device` is "" when it has none. */
export function DeviceRow({ part, device }: { part: string; device: string }): ReactElement {
  const sections = useEditor(({ design }) => design.cross_sections);
  const offered = Object.keys(sections ?? {}).filter((one) => one === device || hasPhysics(sections![one]));
  const open = (
    <IconButton
      icon={PencilRuler}
      label="Open the device"
      disabled={!own(sections, device)}
      onClick={() => showSection(device)}
    />
  );
  return (
    <Row label="Device" help="The cross-section whose doping or heater tunes the part." tools={open}>
      <Select
        label="Device"
        value={device}
        options={[{ value: "", label: "None" }, ...offered]}
        onChange={(chosen) =>
          edit((design, circuit) => assignDevice(design, circuit, part, chosen || undefined))
        }
      />
    </Row>
  );
}
