import { type ReactElement, useCallback, useEffect, useRef, useState } from "react";
import { formatCount } from "../../../design/limits.ts";
import { fail } from "../../../design/problem.ts";
import type { Core } from "../../../formats/layout/index.ts";
import { Button } from "../../ui/button.tsx";
import { Select } from "../../ui/choice.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Hint, Notice, Row } from "../../ui/layout.tsx";
import { NumberField } from "../../ui/scalar-field.tsx";
import { useAsync } from "../../ui/use-async.ts";
import type { FileOf } from "../files/open.tsx";
import { counted, lengthText, sizeText } from "./words.ts";
import type { newLayoutWorker } from "./worker.ts";
import "./layout.css";

export interface Choice {
  choice: "add" | "layout" | "circuit";
  /** With null, the technology's layers as they are. With none, whatever fits best. */
  core: Core | null | undefined;
}

interface OpenDialogProps {
  file: FileOf<"layout">;
  cells: string[];
  count: number;
  worker: ReturnType<typeof newLayoutWorker>;
  answer: (choice: Choice) => void;
}

/** In pixels: twice the size at which it shows. */
const PICTURE = { width: 972, height: 300 };
const MOST_LAYERS = 200;
const THICKNESSES: Readonly<Record<string, number>> = { Si: 0.22, Si3N4: 0.4, LiNbO3: 0.3 };
/** In µm: about the widest guides that have a single mode. */
const [WIDEST_SILICON, WIDEST_NITRIDE] = [0.6, 1.6];

const solidText = ({
  material,
  thickness,
  layer,
}: {
  material: string;
  thickness: number;
  layer: string;
}): string =>
  `${Number.isFinite(thickness) ? `${lengthText(1e3 * thickness, 0)} nm of ` : ""}${material} on ${layer}`;

interface CoreRowsProps {
  core: Core | undefined;
  layers: string[];
  technology: string;
  onChange: (core: Core | null) => void;
}

/** A file says nothing of materials or heights, so the user is asked. */
function CoreRows({ core, layers, technology, onChange }: CoreRowsProps): ReactElement {
  const value = core?.layers.join(", ") ?? "";
  const options = [
    { value: "", label: `As the ${technology} technology has them` },
    ...[...new Set([value, ...layers])]
      .filter(Boolean)
      .map((key) => ({ value: key, label: `On layer ${key}` })),
  ];
  const choose = (keys: string): void =>
    onChange(keys ? { material: "Si", thickness: THICKNESSES.Si, ...core, layers: keys.split(", ") } : null);
  return (
    <>
      <Row label="Guides">
        <Select label="Layer of the guides" value={value} options={options} onChange={choose} />
      </Row>
      {core && (
        <Row label="Made of">
          <div className="layout-pair">
            <Select
              label="Material of the guides"
              value={core.material}
              options={Object.keys(THICKNESSES)}
              onChange={(material) => onChange({ ...core, material, thickness: THICKNESSES[material] })}
            />
            <NumberField
              label="Thickness of the guides"
              unit="µm"
              value={core.thickness}
              onChange={(thickness = 0) =>
                thickness > 0 && thickness <= 100
                  ? onChange({ ...core, thickness })
                  : fail("range", "It must be above 0, and at most 100 µm.")
              }
            />
          </div>
        </Row>
      )}
    </>
  );
}

export function OpenDialog({ file, cells, count, worker, answer }: OpenDialogProps): ReactElement {
  const [cell, setCell] = useState(file.cell);
  const [core, setCore] = useState<Choice["core"]>();
  const canvas = useRef<HTMLCanvasElement>(null);
  const { value, failure } = useAsync(
    useCallback(() => worker.call((api) => api.describe(cell, core, PICTURE)), [worker, cell, core]),
  );
  const { image, box, parts, layers = [], ports = 0, guideWidth = 0, solids = [] } = value ?? {};
  const shown = core === undefined ? value?.core : (core ?? undefined);
  useEffect(() => {
    // An image that has been shown has no size left.
    if (image?.width) canvas.current!.getContext("bitmaprenderer")!.transferFromImageBitmap(image);
  }, [image]);
  const take = (choice: Choice["choice"]) => (): void => answer({ choice, core });
  const footer = (
    <>
      <Button onClick={take("add")}>Add to this design</Button>
      {parts !== undefined && <Button onClick={take("circuit")}>Open with its schematic</Button>}
      <Button tone="primary" autoFocus onClick={take("layout")}>
        Open as a new design
      </Button>
    </>
  );
  const shapes = layers.reduce((sum, layer) => sum + layer.shapes, 0);
  return (
    <Dialog title={`Open ${file.name}`} footer={footer}>
      <canvas
        ref={canvas}
        className="layout-preview"
        {...PICTURE}
        role="img"
        aria-label={`Picture of ${cell}`}
      />
      <Row label={count === 1 ? "Cell" : `Cell, of ${formatCount(count)}`}>
        <Select
          label="Cell"
          value={cell}
          options={[...new Set([file.cell, ...cells])]}
          onChange={(chosen) => [setCell(chosen), setCore(undefined)]}
        />
      </Row>
      <CoreRows
        core={shown}
        layers={layers.flatMap(({ key, isDrawn }) => (isDrawn ? [key] : [])).slice(0, MOST_LAYERS)}
        technology={value?.technology ?? "Basic"}
        onChange={setCore}
      />
      <Hint>
        {value
          ? `${counted(shapes, "shape")} on ${counted(layers.length, "layer")}${box ? `, in ${sizeText(box)}` : ""}.`
          : "Counting…"}
        {value?.arePortsGuessed
          ? ` It marks no ports, so ${counted(ports, "guide end")} will serve.`
          : value && parts === undefined && ` It has ${ports === 0 ? "no ports" : counted(ports, "port")}.`}
        {parts !== undefined && ` It draws a SiEPIC circuit of ${counted(parts, "part")}.`}
        {!shown &&
          solids.length > 0 &&
          ` The technology makes it of ${solids.map(solidText).join(", and ")}.`}
      </Hint>
      {core === undefined && shown && (
        <Notice severity="note">
          A file holds no materials, so silicon is only a guess.
          {guideWidth > WIDEST_SILICON &&
            guideWidth < WIDEST_NITRIDE &&
            ` Its guides are ${lengthText(guideWidth)} µm wide, as is more usual in nitride.`}
        </Notice>
      )}
      {failure && <Notice severity="error">{failure}</Notice>}
      {value?.circuitError && (
        <Notice severity="warning">Its circuit cannot be read: {value.circuitError}</Notice>
      )}
      {file.problems.slice(0, 5).map(({ severity, message }) => (
        <Notice key={message} severity={severity}>
          {message}
        </Notice>
      ))}
    </Dialog>
  );
}
