import { type ReactElement, memo } from "react";
import type { Box } from "../../../layout/model.ts";
import { growBox } from "../../../layout/transform.ts";
import type { Viewport } from "../device/viewport.ts";
import type { Overview } from "./geometry/overview.ts";
import { screenMatrix } from "./geometry/screen.ts";
import { layoutKey } from "./keys.ts";
import { selectKeys, toggleKey, useLayout, useSelectedKeys } from "./state.ts";

const MOST_STOPS = 300;

interface StopsProps {
  overview: Overview;
  view: Viewport;
  /** Brings a box into view. */
  onReach: (box: Box) => void;
}

const stopsOf = ({ items, ports, circuit }: Overview): { key: string; title: string; box: Box }[] =>
  [
    ...items.slice(0, MOST_STOPS),
    ...(circuit ? [] : ports.slice(0, MOST_STOPS)).map(({ name, x, y, width }) => ({
      key: layoutKey("port", name),
      title: `port ${name}`,
      box: growBox({ left: x, right: x, bottom: y, top: y }, width),
    })),
  ].slice(0, MOST_STOPS);

/** They are in µm, so that a pan or a zoom need not draw them again. */
const Boxes = memo(function Boxes({ overview }: Pick<StopsProps, "overview">): ReactElement[] {
  const selected = useSelectedKeys();
  return stopsOf(overview).map(({ key, title, box }, i) => (
    <path
      key={i}
      role="button"
      tabIndex={0}
      aria-label={title}
      aria-pressed={selected.includes(key)}
      data-stop={i}
      d={`M${box.left} ${box.bottom}H${box.right}V${box.top}H${box.left}Z`}
      onKeyDown={(event) => {
        if ((event.key !== "Enter" && event.key !== " ") || useLayout.getState().tool !== "select") return;
        event.preventDefault();
        if (event.shiftKey) toggleKey(key);
        else selectKeys([key]);
      }}
    />
  ));
});

/** Tab steps over what can be selected, Enter selects it, and Shift+Enter adds it, as on the schematic. */
export function Stops({ overview, view, onReach }: StopsProps): ReactElement {
  return (
    <g
      className="layout-stops"
      transform={`matrix(${screenMatrix(view).join(" ")})`}
      onFocus={({ target }) => {
        const stop = stopsOf(overview).at(Number(target.dataset.stop));
        if (stop) onReach(stop.box);
      }}
    >
      <Boxes overview={overview} />
    </g>
  );
}
