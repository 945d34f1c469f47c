import { Handle, type NodeProps, type Position } from "@xyflow/react";
import { type ReactElement, memo } from "react";
import { shortName, shortened } from "../../schematic/caption.ts";
import { isHorizontal } from "../../schematic/geometry.ts";
import { OUTWARD } from "../edits/parts.ts";
import { pathKey, useProblems } from "../state/problems.ts";
import { useEditor } from "../state/store.ts";
import { SeverityIcon } from "../ui/layout.tsx";
import { SymbolShapes } from "../ui/symbol.tsx";
import { type DrawnPort, HANDLE_SIZE, type SymbolNode, idOf } from "./scene.ts";

const STATE_WORDS = {
  wired: "",
  open: ", open",
  closed: ", left open on purpose",
  missing: ", which this part does not have",
};

function PortHandle({
  port,
  width,
  height,
}: {
  port: DrawnPort;
  width: number;
  height: number;
}): ReactElement {
  const { name, role, kind, state, side, x, y } = port;
  return (
    <Handle
      id={idOf(name)}
      type="source"
      position={side as Position}
      className={`port ${kind} ${state}`}
      style={{ left: x + (width - HANDLE_SIZE) / 2, top: y + (height - HANDLE_SIZE) / 2 }}
      title={`${name}${role ? ` (${role})` : ""}: ${kind === "multimode" ? "optical, several modes" : kind}${STATE_WORDS[state]}`}
    />
  );
}

/** A port's name stands just outside the symbol, clear of its wire. */
function PortLabel({ port: { name, kind, side, x, y } }: { port: DrawnPort }): ReactElement {
  const out = OUTWARD[side];
  const at = isHorizontal(side) ? { x: x + 2 * out.x, y: y - 6 } : { x: x + 6, y: y + 3 + 6 * out.y };
  return (
    <text className={`port-name ${kind}`} {...at} textAnchor={side === "left" ? "end" : "start"}>
      {shortened(name, 10)}
    </text>
  );
}

function ProblemMark({ name }: { name: string }): ReactElement | null {
  const key = useEditor(({ trail }) => pathKey([...trail, name]));
  const worst = useProblems(({ byInstance }) =>
    byInstance.get(key)?.find(({ severity }) => severity !== "note"),
  );
  return worst ? (
    <span className="problem-mark" title={worst.message}>
      <SeverityIcon severity={worst.severity} />
    </span>
  ) : null;
}

/** The first side, from below, that has no wire leaving it. */
function labelSide(ports: DrawnPort[]): string {
  const taken = new Set<string>(ports.map(({ side }) => side));
  return ["bottom", "top", "right", "left"].find((side) => !taken.has(side)) ?? "corner";
}

const OPPOSITE = { left: "right", right: "left", top: "bottom", bottom: "top" };

export const SymbolNodeView = memo(function SymbolNodeView({
  type,
  data,
  width = 0,
  height = 0,
}: NodeProps<SymbolNode>): ReactElement {
  const { name, caption, symbol, orientation, ports } = data;
  const isPart = type === "part";
  return (
    <>
      <svg
        width={width}
        height={height}
        viewBox={`${-width / 2} ${-height / 2} ${width} ${height}`}
        aria-hidden
      >
        <SymbolShapes symbol={symbol} orientation={orientation} />
        {isPart && ports.map((port) => <PortLabel key={port.name} port={port} />)}
      </svg>
      <div className={`node-label ${isPart ? labelSide(ports) : OPPOSITE[ports[0].side]}`}>
        <b>{shortName(name)}</b>
        {caption && <span>{caption}</span>}
      </div>
      {ports.map((port) => (
        <PortHandle key={port.name} port={port} width={width} height={height} />
      ))}
      {isPart && <ProblemMark name={name} />}
    </>
  );
});
