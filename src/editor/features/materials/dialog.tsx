import { CopyPlus, FileUp, Plus, Trash2 } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import type { MaterialDefinition } from "../../../design/device-schema.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { own } from "../../../design/names.ts";
import { MATERIALS } from "../../../device/materials/library.ts";
import { checkFileSize, decodeText } from "../../../formats/file.ts";
import { readIndexTable } from "../../../formats/index-table.ts";
import { ActionButton } from "../../actions/action-button.tsx";
import { REDO, UNDO } from "../../actions/edit-actions.ts";
import { attempt, closeDialog, toast } from "../../state/messages.ts";
import { edit, useEditor } from "../../state/store.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { chooseFiles, fileStem } from "../../ui/download.ts";
import { Hint, Row } from "../../ui/layout.tsx";
import { Menu, MenuItem } from "../../ui/menu.tsx";
import { curvesOf } from "./curves.ts";
import { KINDS, addMaterial, definitionOf, firstMaterial, removeMaterial, usersOf } from "./edits.ts";
import { IndexView } from "./index-view.tsx";
import { OwnForm } from "./own-form.tsx";
import { MaterialSwatch } from "./pickers.tsx";

function BuiltIn({
  material,
  range,
}: {
  material: MaterialDefinition;
  range?: [number, number];
}): ReactElement {
  const isBounded = range && range[1] < Infinity;
  const model =
    material.type === "constant"
      ? `n = ${material.index}`
      : `${KINDS[material.type].title}: ${KINDS[material.type].formula}`;
  return (
    <div className="built-in">
      <p>{material.description}</p>
      <Row label="Model">{model}</Row>
      <Row label="Valid range">
        {isBounded ? `${formatNumber(range[0])} to ${formatNumber(range[1])} µm` : "Any wavelength"}
      </Row>
      {material.citation && <Row label="Source">{material.citation}</Row>}
      <Hint>A built-in material cannot be changed, but a copy of it can.</Hint>
    </div>
  );
}

function NameList({
  title,
  names,
  open,
  onOpen,
}: {
  title: string;
  names: string[];
  open: string;
  onOpen: (name: string) => void;
}): ReactElement | null {
  if (names.length === 0) return null;
  return (
    <>
      <small>{title}</small>
      <ul className="pick-list" aria-label={title}>
        {names.map((name) => (
          <li key={name}>
            <button type="button" aria-pressed={name === open} onClick={() => onOpen(name)}>
              <MaterialSwatch name={name} />
              <span className="plain-value">{name}</span>
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}

interface MaterialsProps {
  first?: string;
  onChoose?: (name: string) => void;
}

export default function MaterialsDialog({ first, onChoose }: MaterialsProps): ReactElement {
  const design = useEditor((state) => state.design);
  const { materials, parameters } = design;
  const [chosen, setChosen] = useState(first ?? "");
  const name = definitionOf(materials, chosen) ? chosen : (Object.keys(materials ?? {}).at(0) ?? "Si");
  const material = definitionOf(materials, name)!;
  const isOwn = own(materials, name) !== undefined;
  const isAnisotropic = material.type === "anisotropic";
  const curves = useMemo(
    () => curvesOf({ materials, parameters }, name, isAnisotropic),
    [materials, parameters, name, isAnisotropic],
  );
  const users = usersOf(design, name);

  const add = (wanted: string, definition: MaterialDefinition): void =>
    edit((draft) => setChosen(addMaterial(draft, wanted, definition)));
  async function importFiles(): Promise<void> {
    for (const file of await chooseFiles()) {
      checkFileSize(file.name, file.size);
      const read = readIndexTable(decodeText(new Uint8Array(await file.arrayBuffer())), file.name);
      add(fileStem(file.name.replace(/\.[^.]*$/, "")), read.material);
      for (const { message, severity } of read.problems)
        toast(message, severity === "note" ? "info" : "warning");
    }
  }

  const footer = (
    <>
      <Menu trigger={<Button icon={Plus}>New material</Button>}>
        {Object.entries(KINDS).map(([kind, { title, formula }]) => (
          <MenuItem
            key={kind}
            detail={formula}
            onSelect={() => add("material", firstMaterial(kind as keyof typeof KINDS))}
          >
            {title}
          </MenuItem>
        ))}
      </Menu>
      <Button icon={FileUp} onClick={() => attempt(importFiles)}>
        Import n,k table
      </Button>
      <span className="inline grow">
        <ActionButton action={UNDO} />
        <ActionButton action={REDO} />
      </span>
      {onChoose && (
        <Button
          tone="primary"
          onClick={() => {
            closeDialog();
            onChoose(name);
          }}
        >
          Use this material
        </Button>
      )}
    </>
  );
  return (
    <Dialog title="Materials" size="large" footer={footer}>
      <div className="materials">
        <nav className="scroll" aria-label="Materials">
          <NameList
            title="In this design"
            names={Object.keys(materials ?? {})}
            open={name}
            onOpen={setChosen}
          />
          <NameList
            title="Built in"
            names={Object.keys(MATERIALS).filter((other) => !own(materials, other))}
            open={name}
            onOpen={setChosen}
          />
        </nav>
        <section className="material-form scroll" aria-label="Definition">
          <header className="inline">
            <h3 className="plain-value grow">{isOwn ? KINDS[material.type].title : name}</h3>
            <IconButton icon={CopyPlus} label="Make a copy" onClick={() => add(`${name}_copy`, material)} />
            {isOwn && (
              <IconButton
                icon={Trash2}
                label="Remove the material"
                onClick={() => attempt(() => edit((draft) => removeMaterial(draft, name)))}
              />
            )}
          </header>
          {isOwn ? (
            <OwnForm
              key={name}
              name={name}
              material={material}
              thermoOptic={curves.material?.thermoOptic}
              onRenamed={setChosen}
            />
          ) : (
            <BuiltIn material={material} range={curves.material?.range} />
          )}
          {users.length > 0 && <Hint>Used by {users.join(", ")}.</Hint>}
        </section>
        <IndexView name={name} curves={curves} />
      </div>
    </Dialog>
  );
}
