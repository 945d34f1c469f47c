import { type ReactElement, useEffect, useLayoutEffect, useRef, useState } from "react";
import { messageOf } from "../../../design/problem.ts";
import { LatestOnly } from "../../engine/latest.ts";
import { Stopped } from "../../engine/worker-client.ts";
import { usePreferences } from "../../state/preferences.ts";
import { editorState } from "../../state/store.ts";
import { type Viewport, toScreen } from "../device/viewport.ts";
import { materialColour } from "../materials/colours.ts";
import type { Overview } from "./geometry/overview.ts";
import type { PaintRequest } from "./geometry/paint.ts";
import { useLayout } from "./state.ts";
import { viewer } from "./worker.ts";

/** Painted beyond each side, in pixels, so that a pan uncovers no blank edge while the next picture is made. */
const MARGIN = 96;
const MOST_PIXELS = 6e6;

/** A worker knows nothing of the page's variables. */
function plainColour(element: HTMLElement, colour: string): string {
  element.style.color = colour;
  return getComputedStyle(element).color;
}

export const materialsOf = ({ technology }: Overview): string[] => [
  ...new Set([technology.background, ...technology.extrusions.map(({ material }) => material)]),
];

interface RasterProps {
  overview: Overview;
  view: Viewport;
  onCaveat: (caveat: string | undefined) => void;
}

/** The worker's last picture, moved and stretched to where it now belongs until the next one comes. */
export function Raster({ overview, view, onCaveat }: RasterProps): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const hidden = useLayout((state) => state.hidden);
  const z = useLayout((state) => state.slice);
  const dark = usePreferences((state) => state.dark);
  const [painted, setPainted] = useState<{ view: Viewport; image: ImageBitmap }>();
  const [queue] = useState(
    () =>
      new LatestOnly<PaintRequest>({
        async run(request) {
          try {
            const painting = await viewer.call((api) => api.paint(request));
            if (!painting) return;
            setPainted({ view: request.view, image: painting.image });
            onCaveat(painting.caveat);
          } catch (caught) {
            if (!(caught instanceof Stopped)) onCaveat(messageOf(caught));
          }
        },
        cancel: () => undefined,
        kill: () => undefined,
      }),
  );

  const { centre, scale } = view;
  const [width, height] = [view.width + 2 * MARGIN, view.height + 2 * MARGIN];
  useEffect(() => {
    const density = Math.min(devicePixelRatio, Math.sqrt(MOST_PIXELS / (width * height)));
    const plain = (colour: string): string => plainColour(canvas.current!, colour);
    const colourOf = (name: string): [string, string] => [
      name,
      plain(materialColour(editorState().design, name)),
    ];
    queue.submit({
      view: {
        centre: { x: centre.x, y: centre.y },
        scale: scale * density,
        width: Math.round(width * density),
        height: Math.round(height * density),
      },
      density,
      hidden,
      ink: overview.circuit ? undefined : dark ? "#98a2b3" : "#5d6879",
      slice: z === undefined ? undefined : { z, colours: new Map(materialsOf(overview).map(colourOf)) },
    });
  }, [queue, overview, centre.x, centre.y, scale, width, height, hidden, z, dark]);
  useEffect(() => () => queue.cancel(), [queue]);

  useLayoutEffect(() => {
    // An image that has been shown has no size left.
    if (!painted || painted.image.width === 0) return;
    Object.assign(canvas.current!, { width: painted.view.width, height: painted.view.height });
    canvas.current!.getContext("bitmaprenderer")!.transferFromImageBitmap(painted.image);
  }, [painted]);

  const from = painted?.view ?? view;
  const [stretch, middle] = [scale / from.scale, toScreen(view, from.centre)];
  const [x, y] = [middle.x - (stretch * from.width) / 2, middle.y - (stretch * from.height) / 2];
  return (
    <div className="layout-raster">
      <canvas ref={canvas} style={{ transform: `matrix(${stretch}, 0, 0, ${stretch}, ${x}, ${y})` }} />
    </div>
  );
}
