import { type ReactElement, useState } from "react";
import { formatNumber } from "../../../design/format-number.ts";
import { fail } from "../../../design/problem.ts";
import { Scope } from "../../../design/scope.ts";
import { type Point, distance } from "../../../device/geometry.ts";
import { editorState } from "../../state/store.ts";
import { TextField } from "../../ui/text-field.tsx";
import { scalarOfText, stepText, unitBeside } from "../../ui/value-text.ts";
import { editSection } from "./commands.ts";
import type { Dimension } from "./dimensions.ts";
import { reshape } from "./edits.ts";
import { drawing } from "./state.ts";
import { type Sketch, isLiteral, steer, withScalar } from "./steer.ts";
import { type Viewport, tidy, toScreen } from "./viewport.ts";

const OUTWARD = { left: [-1, 0], right: [1, 0], top: [0, -1], bottom: [0, 1] };
/** In pixels. */
const [STAND_OFF, LABEL_HEIGHT, LETTER_WIDTH, SHORTEST] = [16, 18, 6.3, 5];

interface Placed {
  dimension: Dimension;
  path: string;
  centre: Point;
  width: number;
}

function placed(dimension: Dimension, view: Viewport): Placed | undefined {
  const [from, to] = [toScreen(view, dimension.from), toScreen(view, dimension.to)];
  const [dx, dy] = OUTWARD[dimension.side];
  const isAngle = dimension.unit !== "µm";
  if (!isAngle && distance(from, to) < SHORTEST) return undefined;
  const out = ({ x, y }: Point, by: number): string => `${x + dx * by} ${y + dy * by}`;
  const ends = [from, to].map(
    (end) => `M${out(end, 6)}L${out(end, STAND_OFF + 4)}M${out(end, STAND_OFF)}m-3 3l6 -6`,
  );
  const width = dimension.text.length * LETTER_WIDTH + 10;
  const reach = isAngle ? STAND_OFF : STAND_OFF + 4;
  const centre = {
    x: (from.x + to.x) / 2 + dx * (reach + width / 2),
    y: (from.y + to.y) / 2 + dy * (reach + LABEL_HEIGHT / 2),
  };
  const path = isAngle ? "" : `M${out(from, STAND_OFF)}L${out(to, STAND_OFF)}${ends.join("")}`;
  return { dimension, path, centre, width };
}

/** Those that fit in the view and clear of the ones before them, if need be without their names. */
function layOut(dimensions: readonly Dimension[], view: Viewport): Placed[] {
  const kept: Placed[] = [];
  function fits(next: Placed | undefined): boolean {
    if (!next) return false;
    const { x, y } = next.centre;
    const collides = ({ centre, width }: Placed): boolean =>
      Math.abs(centre.x - x) < (width + next.width) / 2 && Math.abs(centre.y - y) < LABEL_HEIGHT;
    const isInside = x > next.width / 2 && x < view.width - next.width / 2 && y > 8 && y < view.height - 8;
    return isInside && !kept.some(collides);
  }
  for (const dimension of dimensions) {
    const texts = [dimension.text, dimension.text.replace(/^.* = /, "")];
    const next = texts.map((text) => placed({ ...dimension, text }, view)).find(fits);
    if (next) kept.push(next);
  }
  return kept;
}

/** A value is brought about as a drag would do it. An expression takes the place of the field's. */
function typeDimension({ shape, what, unit, field, steering }: Dimension, text: string): void {
  const { parameters } = editorState().design;
  const scalar = scalarOfText(text);
  const value = new Scope(parameters).number(scalar, unit, `The ${what}`);
  const change = (sketch: Sketch): Sketch =>
    field !== undefined && !isLiteral(parameters, scalar)
      ? { parameters: sketch.parameters, shape: withScalar(sketch.shape, field, scalar) }
      : steer(sketch, steering!.fields, steering!.measure, value);
  editSection((_, design, section) => {
    if (!reshape(design, section, shape, change)) fail("shape", "That would leave no shape.");
  });
}

function Label({ dimension, centre }: Placed): ReactElement {
  const [isEditing, setEditing] = useState(false);
  const { shape, what, text, value, unit, steering } = dimension;
  const style = { left: centre.x, top: centre.y };
  const label = `${what.replace("_", " ")} of ${shape}`;
  function close(): void {
    setEditing(false);
    drawing.controls?.focus();
  }
  if (!isEditing) {
    return (
      <button
        type="button"
        className="dimension"
        style={style}
        aria-label={`${label}: ${text}`}
        title={steering && "Click to type a value"}
        disabled={!steering}
        onClick={() => setEditing(true)}
      >
        {text}
      </button>
    );
  }
  return (
    <div
      className="dimension editing"
      style={style}
      onFocus={(event) => (event.target as Element as HTMLInputElement).select()}
      onBlur={() => setEditing(false)}
      onKeyDownCapture={({ key, target }) =>
        key === "Enter" && (target as HTMLElement).dataset.unchanged === "true" && close()
      }
    >
      <TextField
        autoFocus
        label={label}
        value={formatNumber(tidy(value), 9)}
        unitOf={unitBeside(unit)}
        step={stepText}
        onCommit={(typed) => {
          typeDimension(dimension, typed);
          setEditing(false);
        }}
      />
    </div>
  );
}

export function DimensionLayer({
  dimensions,
  view,
}: {
  dimensions: readonly Dimension[];
  view: Viewport;
}): ReactElement {
  const all = layOut(dimensions, view);
  return (
    <div className="dimensions">
      <svg aria-hidden>
        <path d={all.map(({ path }) => path).join("")} />
      </svg>
      {all.map((one) => (
        <Label key={`${one.dimension.what} ${one.dimension.shape}`} {...one} />
      ))}
    </div>
  );
}
