import { BaseEdge, type ConnectionLineComponentProps, type EdgeProps } from "@xyflow/react";
import { type ReactElement, memo } from "react";
import { shortened } from "../../schematic/caption.ts";
import type { Anchor } from "../../schematic/geometry.ts";
import { wirePath } from "../../schematic/wire.ts";
import { OUTWARD } from "../edits/parts.ts";
import { probeAt } from "../edits/probes.ts";
import { useEditor } from "../state/store.ts";
import { HANDLE_SIZE, type WireEdge } from "./scene.ts";
import { useWireLight } from "./view.ts";

/** React Flow ends a wire at the rim of a handle. It belongs at the centre. */
function centred(port: Anchor, x: number, y: number): Anchor {
  const out = OUTWARD[port.side];
  return {
    ...port,
    x: Math.round(x - (out.x * HANDLE_SIZE) / 2),
    y: Math.round(y - (out.y * HANDLE_SIZE) / 2),
  };
}

export const LIGHT_RANGE_DB = 30;

/** From 0 at the bottom of the range, to 1 at the input's power and above. */
const brightness = (power: number): number =>
  Math.min(Math.max(1 + (10 * Math.log10(power)) / LIGHT_RANGE_DB, 0), 1);

export const WireEdgeView = memo(function WireEdgeView({
  data,
  sourceX,
  sourceY,
  targetX,
  targetY,
}: EdgeProps<WireEdge>): ReactElement {
  const { reference, other, from, to, junctions } = data!;
  const { d, middle } = wirePath(
    centred(from, sourceX, sourceY),
    centred(to, targetX, targetY),
    from.kind === "electrical",
  );
  const probe = useEditor(({ design, trail }) => design.probes && probeAt(design, trail, [reference, other]));
  const power = useWireLight(({ light }) => {
    const waves = light?.powers.get(reference);
    return waves && waves.forward + waves.backward;
  });
  const missing = from.state === "missing" || to.state === "missing";
  const kind = missing ? "missing" : other !== undefined && to.kind === "optical" ? to.kind : from.kind;
  const level = power === undefined ? undefined : brightness(power);
  const lit = level !== undefined && {
    stroke: `color-mix(in oklab, var(--light-on) ${(100 * level).toFixed(1)}%, var(--light-off))`,
    strokeWidth: 1.5 + 3 * level,
  };
  return (
    <>
      <BaseEdge path={d} className={`wire ${kind}`} style={lit || undefined} interactionWidth={14} />
      {junctions?.map(({ x, y }) => (
        <circle key={`${x} ${y}`} className="junction" cx={x} cy={y} r={3} />
      ))}
      {probe !== undefined && (
        <g className="probe" transform={`translate(${middle.x} ${middle.y})`}>
          <path d="M0 0l9-12" />
          <circle r={3.5} />
          <text x={11} y={-13}>
            {shortened(probe, 20)}
          </text>
        </g>
      )}
      {power !== undefined && power > 1e-6 && (
        <text className="wire-power" x={middle.x} y={middle.y + 13}>
          {(10 * Math.log10(power)).toFixed(1).replace("-0.0", "0.0").replace("-", "−")} dB
        </text>
      )}
    </>
  );
});

export function PendingWire({
  fromX,
  fromY,
  toX,
  toY,
  fromPosition,
  toPosition,
}: ConnectionLineComponentProps): ReactElement {
  const { d } = wirePath({ x: fromX, y: fromY, side: fromPosition }, { x: toX, y: toY, side: toPosition });
  return <path d={d} className="pending-wire" />;
}
