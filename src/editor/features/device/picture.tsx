import type { ReactElement } from "react";
import type { Design } from "../../../design/schema.ts";
import { hasPhysics } from "../../edits/regions.ts";
import { materialColour } from "../materials/colours.ts";
import { marksOf, modelOf } from "../physics/marks.ts";
import { Tints } from "../physics/tint.tsx";
import { drawShapes, outlinesIn } from "./drawn.ts";
import { type Size, fitted, screenPath } from "./viewport.ts";

interface PictureProps extends Size {
  design: Pick<Design, "parameters" | "cross_sections" | "materials">;
  name: string;
}

/** A small drawing of a cross-section, to scale. */
export function SectionPicture({ design, name, ...size }: PictureProps): ReactElement {
  const { background, shapes } = design.cross_sections![name];
  const drawn = drawShapes(name, shapes, design.parameters);
  const view = fitted(outlinesIn(drawn), size, 0.62);
  const fill = (material: string): { fill: string } => ({ fill: materialColour(design, material) });
  const model = hasPhysics(design.cross_sections![name]) ? modelOf(design, name) : undefined;
  return (
    <svg
      {...size}
      viewBox={`0 0 ${size.width} ${size.height}`}
      preserveAspectRatio="xMidYMid slice"
      aria-hidden
    >
      <rect {...size} style={fill(background)} />
      {drawn.map(
        ({ shape, outline }, i) =>
          outline && <path key={i} d={screenPath(view, outline)} style={fill(shape.material)} />,
      )}
      {model && <Tints model={model} marks={marksOf(model)} view={view} />}
    </svg>
  );
}

export default function Thumbnail({ design }: { design: Design }): ReactElement | null {
  const name = Object.keys(design.cross_sections ?? {}).at(0);
  return name === undefined ? null : <SectionPicture design={design} name={name} width={220} height={104} />;
}
