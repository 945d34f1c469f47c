import { SlidersHorizontal } from "lucide-react";
import type { ReactElement } from "react";
import { own } from "../../design/names.ts";
import { attempt, toast } from "../state/messages.ts";
import { commit, edit, editorState, useEditor } from "../state/store.ts";
import { IconButton } from "../ui/button.tsx";
import { driversOf, withSliders } from "./model.ts";

export const removeSlider = (target: string): void =>
  edit((design) => {
    delete design.sliders?.[target];
  });

function addSlider(target: string): void {
  const { design } = editorState();
  const drivers = driversOf(design, target);
  commit(withSliders(design, drivers));
  if (!drivers.includes(target))
    toast(
      `${target} follows ${drivers.join(" and ")}, so the slider is on ${drivers.length > 1 ? "those" : "that"}.`,
    );
}

export function SliderButton({ target }: { target: string }): ReactElement {
  const has = useEditor(({ design }) => own(design.sliders, target) !== undefined);
  return (
    <IconButton
      icon={SlidersHorizontal}
      label={`Slider for ${target}`}
      aria-pressed={has}
      onClick={() => attempt(() => (has ? removeSlider : addSlider)(target))}
    />
  );
}
