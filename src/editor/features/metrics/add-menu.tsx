import type { ReactElement } from "react";
import { MEASURES, MEASURE_NAMES } from "../../../analyses/metrics/schema.ts";
import { Menu, MenuItem } from "../../ui/menu.tsx";
import { addMetric } from "./add.ts";

export function AddMetricMenu({
  analysis,
  trigger,
}: {
  analysis: string;
  trigger: ReactElement;
}): ReactElement {
  return (
    <Menu trigger={trigger}>
      <div className="menu-columns">
        {MEASURE_NAMES.map((measure) => (
          <MenuItem
            key={measure}
            detail={MEASURES[measure].help}
            onSelect={() => addMetric(analysis, measure)}
          >
            {MEASURES[measure].label}
          </MenuItem>
        ))}
      </div>
    </Menu>
  );
}
