import { type ReactElement, useEffect, useRef } from "react";
import type { Design } from "../../../design/schema.ts";
import type { Size } from "../device/viewport.ts";
import { viewer } from "./worker.ts";

const DENSITY = 2;

/** A small drawing of a design's first cell, to scale. */
export default function CellPicture({ design, width, height }: Size & { design: Design }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const [cell] = Object.keys(design.layout_cells!);
    viewer
      .call((api) => api.picture(design, cell, { width: DENSITY * width, height: DENSITY * height }))
      .then(({ image }) => canvas.current?.getContext("bitmaprenderer")!.transferFromImageBitmap(image))
      // A cell that cannot be drawn says why when it is opened.
      .catch(() => undefined);
  }, [design, width, height]);
  return <canvas ref={canvas} style={{ width: "100%", height, objectFit: "contain" }} aria-hidden />;
}
