import { Cable, FolderOpen, Plus, X } from "lucide-react";
import type { ReactElement } from "react";
import { own } from "../../../design/names.ts";
import type { Design } from "../../../design/schema.ts";
import { awaitedBy, originalOf } from "../../../formats/netlist/awaited.ts";
import type { PartSectionProps } from "../../extensions.ts";
import { attempt, showDialog } from "../../state/messages.ts";
import { useSolvedDesign } from "../../state/solved-design.ts";
import { edit, openCircuitName, useEditor } from "../../state/store.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Hint, Section } from "../../ui/layout.tsx";
import { chooseAndOpen } from "../files/feature.tsx";
import { SOLVED_DEVICE } from "../wave/model.ts";
import {
  type Model,
  type PartAddress,
  activateModels,
  componentOfModel,
  partAt,
  portMapTo,
  portsLeftOut,
  setAlternatives,
} from "./edits.ts";
import { AddModelDialog, SwitchModelDialog } from "./model-dialog.tsx";

const ACTIVE = -1;

function titleOf(design: Design, model: Model): string {
  if (model.component === "placeholder")
    return `Awaits ${awaitedBy(model)?.file ?? `data for ${originalOf(model)}`}`;
  const { title } = componentOfModel(design, model);
  const source = { s_data: model.settings?.data, [SOLVED_DEVICE]: model.settings?.analysis };
  const name = own(source, model.component);
  return typeof name === "string" ? `${title}: ${name}` : title;
}

/** Asks first if a wire would be lost. */
function switchTo(design: Design, part: PartAddress, index: number): void {
  const model = partAt(design, part).alternatives![index];
  const ports = portMapTo(design, part, model);
  if (portsLeftOut(design, part, ports).length > 0)
    showDialog(<SwitchModelDialog part={part} index={index} />);
  else edit((draft) => activateModels(draft, [{ part, model, ports, replaces: index }]));
}

const remove = (part: PartAddress, index: number): void =>
  edit((draft) =>
    setAlternatives(partAt(draft, part), partAt(draft, part).alternatives!.toSpliced(index, 1)),
  );

export default function ModelsSection({ name, instance }: PartSectionProps): ReactElement {
  const design = useSolvedDesign();
  const part = { circuit: useEditor(openCircuitName), name };
  const add = (): void => showDialog(<AddModelDialog part={part} />);
  const { alternatives = [] } = instance;
  // In the order of their titles, so that a row stays put when it is chosen.
  const rows = [instance, ...alternatives]
    .map((model, i) => ({
      index: i - 1,
      title: titleOf(design, model),
      awaits: model.component === "placeholder",
    }))
    .sort((a, b) => Number(a.awaits) - Number(b.awaits) || a.title.localeCompare(b.title));
  return (
    <Section title="Models" tools={<IconButton icon={Plus} label="Add a model" onClick={add} />}>
      {instance.component === "placeholder" && (
        <div>
          <Button tone="primary" onClick={add}>
            Give it a model…
          </Button>
        </div>
      )}
      {alternatives.length === 0 && instance.component !== "placeholder" && (
        <Hint>Give the part another model, such as S data, and switch between them.</Hint>
      )}
      {alternatives.length > 0 &&
        rows.map(({ index, title, awaits }, row) => (
          <div key={row} className="inline model-row">
            <label className="checkbox grow" title={title}>
              <input
                type="radio"
                name="model"
                checked={index === ACTIVE}
                disabled={awaits}
                onChange={() => attempt(() => switchTo(design, part, index))}
              />
              <span className={awaits ? "hint" : undefined}>{title}</span>
            </label>
            {index !== ACTIVE && (
              <>
                {awaits ? (
                  <IconButton
                    icon={FolderOpen}
                    label="Open its file"
                    onClick={() => attempt(() => chooseAndOpen({ part: name }))}
                  />
                ) : (
                  <IconButton
                    icon={Cable}
                    label={`Port map of ${title}`}
                    onClick={() => showDialog(<SwitchModelDialog part={part} index={index} />)}
                  />
                )}
                <IconButton
                  icon={X}
                  label={`Remove the model ${title}`}
                  onClick={() => remove(part, index)}
                />
              </>
            )}
          </div>
        ))}
    </Section>
  );
}
