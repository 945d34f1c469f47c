import { namesIn } from "../design/expression/parse.ts";
import { formatNumber } from "../design/format-number.ts";
import type { LayoutShape, PathSectionDefinition } from "../design/layout-schema.ts";
import type { Scalar } from "../design/schema.ts";
import { Scope } from "../design/scope.ts";
import { Figures } from "./figures.ts";
import { Path, type Profile } from "./path.ts";

const usesT = (scalar: Scalar): boolean =>
  typeof scalar === "string" && namesIn(scalar).some(({ name }) => name === "t");

function ofT(scalar: Scalar, field: string, figures: Figures, min?: number): (t: number) => number {
  return (t) => {
    const scope = new Scope({ t }, figures.scope);
    try {
      return new Figures(scope, "").length(scalar, field, min);
    } catch {
      // Only a failure pays for the words that say where it is.
      return new Figures(scope, `${figures.subject}, at t = ${formatNumber(t, 4)}`).length(
        scalar,
        field,
        min,
      );
    }
  };
}

function addSection(path: Path, section: PathSectionDefinition, figures: Figures): Path {
  const [width, offset] = (["width", "offset"] as const).map((field) => {
    const [scalar, min] = [section[field], field === "width" ? 0 : undefined];
    if (scalar === undefined) return undefined;
    return usesT(scalar) ? ofT(scalar, field, figures, min) : figures.length(scalar, field, min);
  });
  const profile: Profile = { width, offset };
  switch (section.type) {
    case "straight":
      return path.straight(figures.length(section.length, "length", 0), profile);
    case "segment":
      return path.segment(figures.point(section.to, "to"), profile);
    case "arc":
      return path.arc(figures.size(section.radius, "radius"), figures.angle(section.angle, "angle"), profile);
    case "euler": {
      const fraction = figures.number(section.fraction ?? 1, "", "fraction", 0, 1);
      const angle = figures.angle(section.angle, "angle", 180);
      return path.euler(figures.size(section.radius, "radius"), angle, fraction, profile);
    }
    case "s_bend": {
      const shift = figures.length(section.shift, "shift");
      return path.sBend(figures.size(section.length, "length"), shift, section.shape, profile);
    }
    case "curve": {
      const [x, y] = [ofT(section.x, "x", figures), ofT(section.y, "y", figures)];
      if (!usesT(section.x) && !usesT(section.y))
        figures.fail("x or y must depend on t, which runs from 0 to 1.");
      return path.curve((t) => [x(t), y(t)], profile);
    }
  }
}

/** The path that a design describes. */
export function drawnPath(
  shape: Extract<LayoutShape, { type: "path" }>,
  width: number,
  figures: Figures,
): Path {
  const path = new Path({
    x: figures.length(shape.x ?? 0, "x"),
    y: figures.length(shape.y ?? 0, "y"),
    angle: figures.angle(shape.angle ?? 0, "angle"),
    offset: figures.length(shape.offset ?? 0, "offset"),
    width,
  });
  shape.sections.forEach((section, i) => addSection(path, section, figures.of(`section ${i + 1}`)));
  return path;
}
