// The controls that every view of a drawing has, so that they look and read alike.
import { type LucideIcon, Magnet, Maximize, Minus, Plus } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import type { Problem } from "../../design/problem.ts";
import { togglePreference, usePreferences } from "../state/preferences.ts";
import { IconButton } from "./button.tsx";
import { SeverityIcon } from "./layout.tsx";
import "./drawing-controls.css";

interface ZoomProps {
  /** 1 is in, and −1 out. */
  onZoom: (direction: 1 | -1) => void;
  onFit: () => void;
}

export function ZoomButtons({ onZoom, onFit }: ZoomProps): ReactElement {
  return (
    <div className="canvas-card zoom-controls">
      <IconButton icon={Minus} label="Zoom out" onClick={() => onZoom(-1)} />
      <IconButton icon={Plus} label="Zoom in" onClick={() => onZoom(1)} />
      <IconButton icon={Maximize} label="Fit all" title="Fit all (Shift+1)" onClick={() => onFit()} />
    </div>
  );
}

interface ToolbarProps<Tool extends string> {
  tools: readonly { tool: Tool; label: string; key: string }[];
  icons: Readonly<Record<Tool, LucideIcon>>;
  active: Tool;
  onChoose: (tool: Tool) => void;
  /** The view's own controls, after the tools and the magnet. */
  children?: ReactNode;
}

export function DrawingToolbar<Tool extends string>(props: ToolbarProps<Tool>): ReactElement {
  const { tools, icons, active, onChoose, children } = props;
  const snaps = usePreferences(({ snap }) => snap);
  return (
    <div className="drawing-toolbar">
      <div className="drawing-tools" role="group" aria-label="Drawing tools">
        {tools.map(({ tool, label, key }) => (
          <IconButton
            key={tool}
            icon={icons[tool]}
            label={label}
            title={`${label} (${key})`}
            aria-pressed={tool === active}
            onClick={() => onChoose(tool)}
          />
        ))}
      </div>
      <IconButton
        icon={Magnet}
        label="Snap to edges and the grid"
        aria-pressed={snaps}
        onClick={() => togglePreference("snap")}
      />
      {children}
    </div>
  );
}

interface StatusProps<Fault extends Problem> {
  /** How the tool in hand is used. It takes the place of the problems. */
  advice?: string;
  problems: readonly Fault[];
  wordsOf?: (problem: Fault) => string;
  onShow: (problem: Fault) => void;
}

/** The line at the foot of a drawing, beside the zoom buttons. */
export function DrawingStatus<Fault extends Problem>(props: StatusProps<Fault>): ReactElement {
  const { advice, problems, wordsOf = ({ message }) => message, onShow } = props;
  const first = problems.at(0);
  return (
    <div className="drawing-status" aria-live="polite">
      {advice ? (
        <span className="notice">{advice}</span>
      ) : (
        first && (
          <button type="button" className={`notice ${first.severity}`} onClick={() => onShow(first)}>
            <SeverityIcon severity={first.severity} />
            <span>
              {wordsOf(first)}
              {problems.length > 1 && <span className="hint"> And {problems.length - 1} more.</span>}
            </span>
          </button>
        )
      )}
    </div>
  );
}
