import type { ReactElement } from "react";
import { materialNames } from "../../../device/materials/material.ts";
import { useEditor } from "../../state/store.ts";
import { Select } from "../../ui/choice.tsx";
import { materialColour } from "./colours.ts";
import "./materials.css";

export function MaterialSwatch({ name }: { name: string }): ReactElement {
  const background = useEditor(({ design }) => materialColour(design, name));
  return <i className="material-swatch" style={{ background }} />;
}

interface MaterialSelectProps {
  label: string;
  value: string;
  onChange: (name: string) => void;
}

export function MaterialSelect(props: MaterialSelectProps): ReactElement {
  const materials = useEditor(({ design }) => design.materials);
  return <Select {...props} options={materialNames(materials)} />;
}
