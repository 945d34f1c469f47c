import { Plus } from "lucide-react";
import { type ReactElement, Suspense, lazy } from "react";
import { attempt } from "../../state/messages.ts";
import { useEditor } from "../../state/store.ts";
import { IconButton } from "../../ui/button.tsx";
import { download, fileStem } from "../../ui/download.ts";
import { Hint, Section } from "../../ui/layout.tsx";
import { MenuItem } from "../../ui/menu.tsx";
import { ADD_MEASUREMENT } from "./add.ts";
import { measurementsWorker } from "./worker.ts";

const MeasurementList = lazy(async () => ({ default: (await import("./list.tsx")).MeasurementList }));

export function MeasurementsSection({ analysis }: { analysis: string }): ReactElement {
  const hasAny = useEditor(({ design }) => Object.keys(design.measurements ?? {}).length > 0);
  const add = (
    <IconButton icon={Plus} label="Add a measurement" onClick={() => attempt(ADD_MEASUREMENT.run)} />
  );
  return (
    <Section title="Measurements" tools={add}>
      <Suspense>
        {hasAny ? (
          <MeasurementList analysis={analysis} />
        ) : (
          <Hint>Drop a CSV or MATLAB sweep to compare.</Hint>
        )}
      </Suspense>
    </Section>
  );
}

/** The plot's own export has only the points that are drawn. */
export function MeasurementExports(): ReactElement[] {
  const measurements = useEditor(({ design }) => design.measurements);
  return Object.entries(measurements ?? {}).map(([name, stored]) => (
    <MenuItem
      key={name}
      detail={name}
      onSelect={async () =>
        download(
          `${fileStem(name)}.csv`,
          await measurementsWorker.call((api) => api.csv(name, stored)),
          "text/csv",
        )
      }
    >
      Every measured point as CSV
    </MenuItem>
  ));
}
