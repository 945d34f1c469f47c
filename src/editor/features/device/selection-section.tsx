import type { ReactElement } from "react";
import { componentOf } from "../../../components/lookup.ts";
import { namesOfKind } from "../../state/items.ts";
import { openCircuit, useEditor } from "../../state/store.ts";
import { Hint } from "../../ui/layout.tsx";
import { SectionPicker } from "./section-picker.tsx";
import { SECTION_SETTING, takesSection } from "./state.ts";

export default function SelectionSection(): ReactElement | null {
  const state = useEditor();
  const circuit = openCircuit(state);
  const parts = namesOfKind(state.selection, "part").filter((name) =>
    takesSection(componentOf(state.design, circuit, name)),
  );
  if (parts.length === 0) return null;
  return (
    <SectionPicker
      parts={parts}
      values={parts.map((name) => circuit.instances[name].settings?.[SECTION_SETTING])}
    >
      <Hint>For {parts.length <= 4 ? parts.join(", ") : `the ${parts.length} selected guides`}.</Hint>
    </SectionPicker>
  );
}
