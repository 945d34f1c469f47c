import { type ReactElement, useId } from "react";
import type { Implant } from "../../../device/charge/doping.ts";
import type { Model } from "../../../device/physics/model.ts";
import { type Rectangle, type Viewport, screenPath, toPlane } from "../device/viewport.ts";
import { toneOf } from "./items.ts";
import { type Mark, ifSound } from "./marks.ts";
import { held, isLine, middleOf, rectangleOf } from "./screen.ts";
import "./physics.css";

/** From faint at 10¹⁴ cm⁻³ to strong at 10²¹. */
const opacityOf = (concentration: number): number => held(0.115 * (Math.log10(concentration) - 13), 0, 0.9);

const CELLS = 36;

interface TintProps {
  model: Model;
  mark: Mark;
  view: Viewport;
  /** It hides the material's own colour, so that a doping's shows true. */
  isUndercoat: boolean;
}

/** A profile that varies is shaded cell by cell. */
function Shading({
  mark,
  implant,
  view,
  isUndercoat,
}: Omit<TintProps, "model"> & { implant: Implant }): ReactElement[] {
  const { frame, regions = [] } = mark;
  const [dx, dy] = [4 * (implant.sigma?.x ?? 0), 4 * (implant.sigma?.y ?? 0)];
  const { box } = implant;
  const reach = {
    left: Number.isFinite(box.left) ? frame.left - dx : frame.left,
    right: Number.isFinite(box.right) ? frame.right + dx : frame.right,
    bottom: Number.isFinite(box.bottom) ? frame.bottom - dy : frame.bottom,
    top: Number.isFinite(box.top) ? frame.top + dy : frame.top,
  };
  const whole = rectangleOf(view, reach, 0);
  const columns =
    implant.varies.includes("x") || reach.left < frame.left || reach.right > frame.right ? CELLS : 1;
  const rows =
    implant.varies.includes("y") || reach.bottom < frame.bottom || reach.top > frame.top ? CELLS / 2 : 1;
  const [width, height] = [whole.width / columns, whole.height / rows];
  return Array.from({ length: columns * rows }, (_, i) => {
    const cell: Rectangle = {
      x: whole.x + (i % columns) * width,
      y: whole.y + Math.floor(i / columns) * height,
      width,
      height,
    };
    const concentration = ifSound(() => implant.at(toPlane(view, middleOf(cell)), regions[0])) ?? 0;
    return (
      <rect
        key={i}
        {...cell}
        fillOpacity={isUndercoat ? Math.min(8 * opacityOf(concentration), 0.9) : opacityOf(concentration)}
        shapeRendering="crispEdges"
      />
    );
  });
}

/** Colours the area of a doping, a source or a contact, within its regions. */
function Tint({ model, mark, view, isUndercoat }: TintProps): ReactElement | null {
  const id = `mask${useId().replace(/\W/g, "")}`;
  const { item, regions, implant } = mark;
  if (item.list === "interfaces" || (isLine(mark) && !implant)) return null;
  const shade = (region: number): string => ((regions?.includes(region) ?? true) ? "white" : "black");
  return (
    <g className={isUndercoat ? "undercoat" : `tint ${toneOf(item)}`}>
      <mask id={id} maskUnits="userSpaceOnUse" x={0} y={0} width={view.width} height={view.height}>
        <rect width={view.width} height={view.height} fill={shade(0)} />
        {model.section.shapes.map(({ outline }, i) => (
          <path key={i} d={screenPath(view, outline)} fill={shade(i + 1)} />
        ))}
      </mask>
      <g mask={`url(#${id})`}>
        {implant ? (
          <Shading mark={mark} implant={implant} view={view} isUndercoat={isUndercoat} />
        ) : (
          <rect {...rectangleOf(view, mark.frame)} fillOpacity={0.55} />
        )}
      </g>
    </g>
  );
}

export const Tints = ({ marks, ...scene }: { model: Model; marks: Mark[]; view: Viewport }): ReactElement => (
  <>
    {marks.map((mark, i) => mark.implant && <Tint key={i} {...scene} mark={mark} isUndercoat />)}
    {marks.map((mark, i) => (
      <Tint key={i} {...scene} mark={mark} isUndercoat={false} />
    ))}
  </>
);
