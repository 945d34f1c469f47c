import type { ReactElement } from "react";
import type { SDataTarget } from "../../../formats/s-data/write.ts";
import { MenuItem, MenuSeparator } from "../../ui/menu.tsx";
import { S_DATA_FORMATS } from "./formats.ts";

/** The formats of S parameters, for the export menu of a plot. */
export function SDataExports({ onExport }: { onExport: (target: SDataTarget) => unknown }): ReactElement {
  return (
    <>
      <MenuSeparator />
      {S_DATA_FORMATS.map(({ target, title }) => (
        <MenuItem key={target} onSelect={() => onExport(target)}>
          S parameters as {title}
        </MenuItem>
      ))}
    </>
  );
}
