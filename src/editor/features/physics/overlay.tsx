import type { PointerEvent, ReactElement } from "react";
import type { Side } from "../../../design/device-schema.ts";
import { type Point, between, distance } from "../../../device/geometry.ts";
import type { Model } from "../../../device/physics/model.ts";
import { axisOf } from "../../../device/physics/zones.ts";
import { attempt } from "../../state/messages.ts";
import { useDesignScope } from "../../ui/scalar-field.tsx";
import { signed } from "../device/axes.tsx";
import type { OverlayProps } from "../device/physics.ts";
import { useSectionProblems } from "../device/problems.ts";
import { useDevice } from "../device/state.ts";
import { type Rectangle, type Viewport, visibleBox } from "../device/viewport.ts";
import { placeItem } from "./commands.ts";
import { freeEdges } from "./drag.ts";
import { useModel, valueOf } from "./item-list.tsx";
import { toneOf, zoneOf } from "./items.ts";
import { type Mark, ifSound, litSide, marksOf, windowGroupOf, windowOf } from "./marks.ts";
import { remediesFor } from "./new-items.ts";
import { type Tag, held, isLine, middleOf, placeTags, rectangleOf, seamOf } from "./screen.ts";
import { Tints } from "./tint.tsx";

const OUTWARDS: Readonly<Record<Side, Point>> = {
  left: { x: -1, y: 0 },
  right: { x: 1, y: 0 },
  bottom: { x: 0, y: 1 },
  top: { x: 0, y: -1 },
};
const ARROWS: Readonly<Record<Side, string>> = { left: "←", right: "→", bottom: "↓", top: "↑" };
const [RAY_PIXELS, HANDLE_PIXELS, LONGEST_NAME] = [46, 8, 18];

/** A mark as it is drawn: its lines, and its tag. */
interface Sign extends Tag {
  mark: Mark;
  path: string;
}

const line = (from: Point, to: Point): string => `M${from.x} ${from.y}L${to.x} ${to.y}`;

const faceOf = (box: Rectangle, side: Side): Point => ({
  x: middleOf(box).x + (OUTWARDS[side].x * box.width) / 2,
  y: middleOf(box).y + (OUTWARDS[side].y * box.height) / 2,
});

function rays(at: Point, { x, y }: Point): string {
  const point = (out: number, aside: number): Point => ({
    x: at.x + out * x + aside * y,
    y: at.y + out * y + aside * x,
  });
  const ray = (aside: number): string[] =>
    [
      [RAY_PIXELS, 0],
      [14, 4],
      [14, -4],
    ].map(([out, barb]) => line(point(out, aside + barb), point(8, aside)));
  return [-18, 0, 18].flatMap(ray).join("");
}

function signOf(model: Model, mark: Mark, view: Viewport, text: string): Sign | undefined {
  const { item, frame } = mark;
  const box = rectangleOf(view, frame, 0);
  if (item.list === "interfaces") {
    const seam = seamOf(model, mark, view);
    const longest = seam.toSorted((a, b) => distance(...b) - distance(...a)).at(0);
    const path = seam.map((ends) => line(...ends)).join("");
    return longest && { mark, text, path, anchor: between(...longest, 0.3), away: OUTWARDS.bottom };
  }
  if (item.list === "light") {
    const side = litSide(model.drawn);
    const away = OUTWARDS[side];
    const at = {
      x: middleOf(box).x,
      y: axisOf(side) === "x" && box.height > 200 ? box.y + box.height / 4 : middleOf(box).y,
    };
    return {
      mark,
      text,
      away,
      path: rays(at, away),
      anchor: { x: at.x + RAY_PIXELS * away.x, y: at.y + RAY_PIXELS * away.y },
    };
  }
  const seen = visibleBox(view);
  const gaps = {
    left: seen.left - frame.right,
    right: frame.left - seen.right,
    bottom: seen.bottom - frame.top,
    top: frame.bottom - seen.top,
  };
  const beyond = (Object.keys(gaps) as Side[]).find((side) => gaps[side] > 0);
  if (beyond) {
    const where = `${ARROWS[beyond]} ${axisOf(beyond)} = ${signed(frame[beyond], 4)} µm`;
    // At the sides it keeps near the top, clear of the shapes in the middle.
    const anchor = { ...middleOf(box), ...(axisOf(beyond) === "x" && { y: 42 }) };
    return { mark, text: `${text} ${where}`, path: "", anchor, away: { x: 0, y: -OUTWARDS[beyond].y } };
  }
  const isTall = box.height > 0.7 * view.height;
  const side = zoneOf(item)?.side ?? (item.list === "doping" ? "bottom" : "top");
  const path =
    isLine(mark) && item.list !== "doping" ? line(box, { x: box.x + box.width, y: box.y + box.height }) : "";
  const inside = isTall && axisOf(side) === "y";
  return {
    mark,
    text,
    path,
    away: OUTWARDS[side],
    anchor: inside ? { ...middleOf(box), y: 0.62 * view.height } : faceOf(box, side),
  };
}

function Strokes({ sign: { anchor, path }, box }: { sign: Sign; box: Rectangle }): ReactElement {
  const nearest = {
    x: held(anchor.x, box.x, box.x + box.width),
    y: held(anchor.y, box.y, box.y + box.height),
  };
  return (
    <>
      <path className="reach" d={path} />
      <path className="stroke" d={path} />
      <path className="leader" d={line(anchor, nearest)} />
    </>
  );
}

const TagBox = ({ sign, box }: { sign: Sign; box: Rectangle }): ReactElement => (
  <>
    <rect className="tag" {...box} rx={4} />
    <text {...middleOf(box)}>{sign.text}</text>
  </>
);

/** The box of the selected item, by which it is moved, and the window of its solve. */
function Frame({ model, mark, view }: { model: Model; mark: Mark; view: Viewport }): ReactElement | null {
  if (!zoneOf(mark.item)) return null;
  const window =
    mark.item.list === "doping" ? undefined : ifSound(() => windowOf(model, windowGroupOf(mark.item)));
  return (
    <g data-item={mark.item.key}>
      {window && <rect className="solve-window" {...rectangleOf(view, window)} />}
      <rect className="item-frame" {...rectangleOf(view, mark.frame)} />
    </g>
  );
}

function EdgeHandles({ mark, view }: { mark: Mark; view: Viewport }): ReactElement[] {
  const box = rectangleOf(view, mark.frame);
  return freeEdges(mark).map((side) => (
    <rect
      key={side}
      className="handle"
      data-item={mark.item.key}
      data-handle={side}
      x={faceOf(box, side).x - HANDLE_PIXELS / 2}
      y={faceOf(box, side).y - HANDLE_PIXELS / 2}
      width={HANDLE_PIXELS}
      height={HANDLE_PIXELS}
      rx={1.5}
      style={{ cursor: axisOf(side) === "x" ? "ew-resize" : "ns-resize" }}
    />
  ));
}

/** Doping, contacts, heat and light over the shapes. What a solve lacks is drawn where it would go. */
export function PhysicsOverlay({ name, section, view }: OverlayProps): ReactElement | null {
  const { item: chosenKey, selected } = useDevice();
  const [scope, model] = [useDesignScope(), useModel(name, section)];
  const problems = useSectionProblems(name).filter(({ severity }) => severity !== "note");
  if (!model) return null;
  const marks = marksOf(model);
  const remedies = remediesFor(problems, { section, model });
  const textOf = ({ item }: Mark): string => {
    const short = item.name.length > LONGEST_NAME ? `${item.name.slice(0, LONGEST_NAME - 1)}…` : item.name;
    return item.list === "contacts" ? short : `${short} ${valueOf(item, scope).replace(" cm⁻³", "")}`.trim();
  };
  const signs = [
    ...marks.flatMap((mark) => signOf(model, mark, view, textOf(mark)) ?? []),
    ...remedies.flatMap(({ item, label }) =>
      marksOf(model, [item]).flatMap((mark) => signOf(model, mark, view, `+ ${label}`) ?? []),
    ),
    // A doping's tag has its whole width to choose from, so it gives way to the others.
  ].sort((a, b) => Number(a.mark.item.list === "doping") - Number(b.mark.item.list === "doping"));
  // The foot of the drawing holds its messages and the zoom's buttons.
  const foot =
    problems.length > 0
      ? { x: 0, width: view.width, height: 56 }
      : { x: view.width - 100, width: 100, height: 42 };
  const boxes = placeTags(signs, view, [{ ...foot, y: view.height - foot.height }]);
  const chosen = marks.find(({ item }) => item.key === chosenKey);
  const layer = (Part: typeof TagBox): ReactElement[] =>
    signs.map((sign, i) => {
      const { item } = sign.mark;
      const remedy = remedies.find((one) => one.item === item);
      const severity = (remedy?.problem ?? problems.find(({ place }) => place.setting === item.key))
        ?.severity;
      function supply(event: PointerEvent): void {
        event.stopPropagation();
        if (event.button === 0) attempt(() => placeItem(item));
      }
      return (
        <g
          key={i}
          className={`sign ${toneOf(item)} ${severity ?? ""} ${sign.mark === chosen ? "chosen" : ""}`}
          data-item={remedy ? undefined : item.key}
          onPointerDown={remedy && supply}
        >
          <Part sign={sign} box={boxes[i]} />
        </g>
      );
    });
  return (
    <g className="physics-overlay" data-quiet={selected.length > 0}>
      <Tints model={model} marks={marks} view={view} />
      {layer(Strokes)}
      {chosen && <Frame model={model} mark={chosen} view={view} />}
      {layer(TagBox)}
      {chosen && <EdgeHandles mark={chosen} view={view} />}
    </g>
  );
}
