import { type Problem, note, quote, warning } from "../design/problem.ts";
import { type Box, type Outline, contains, extentOf } from "./geometry.ts";
import { type Mesh, type MeshRequest, buildMesh } from "./mesh/mesh.ts";
import { MeshTooLarge } from "./mesh/refinement.ts";
import { type Section, failSection, outlinesOf } from "./section.ts";
import { formatCount } from "../design/limits.ts";

/** Meshes a section, or refuses with a message that says what to change. */
export function meshSection(section: Section, request: Omit<MeshRequest, "outlines">): Mesh {
  try {
    return buildMesh({ ...request, outlines: outlinesOf(section) });
  } catch (caught) {
    if (!(caught instanceof MeshTooLarge)) throw caught;
    return failTooLarge(section, `it needs more than ${formatCount(request.mostTriangles)} triangles`);
  }
}

export function failTooLarge(section: Section, reason: string): never {
  const advice = "Lower the refinement or the order, narrow the window, and check that lengths are in µm.";
  return failSection(section, "mesh-size", `has a mesh too large for memory: ${reason}. ${advice}`);
}

/** The coarsest mesh that follows the outlines. It shows what touches and what covers what. */
export const surveyMesh = (section: Section, box: Box): Mesh =>
  meshSection(section, { box, size: () => Infinity, mostTriangles: 50_000 });

/** A box with all the outlines well inside it. */
export function boxAround(outlines: readonly Outline[], margin: number): Box {
  const { left, right, bottom, top } = extentOf(outlines);
  return { left: left - margin, right: right + margin, bottom: bottom - margin, top: top + margin };
}

/**
 * Warns of shapes that are hidden, and of shapes of different materials that cut into each other. A shape
 * that lies wholly inside an earlier one, or that cuts into a layer, is taken as meant, and only noted.
 */
export function findOverlaps(section: Section): Problem[] {
  const { shapes } = section;
  const { triangles } = surveyMesh(section, boxAround(outlinesOf(section), 1));
  const inside = shapes.map(({ outline }) => triangles.filter(({ centre }) => contains(outline, centre)));
  return shapes.flatMap((shape, i) => {
    const subject = `Cross-section ${quote(section.name)}: shape ${quote(shape.name)}`;
    const place = { crossSection: section.name, shape: shape.name };
    const covers = [...new Set(inside[i].map(({ region }) => region - 1))];
    if (!covers.includes(i)) {
      const names = covers.map((j) => quote(shapes[j].name)).join(" and ");
      const message = `${subject} is hidden under ${names}, so it has no effect. A later shape covers an earlier one.`;
      return [warning("hidden-shape", message, place)];
    }
    return covers.flatMap((j) => {
      const other = shapes[j];
      const areLayers = [shape, other].map(({ outline }) => outline.kind === "layer");
      const isMeant =
        inside[j].every(({ centre }) => contains(shape.outline, centre)) || (areLayers[0] && !areLayers[1]);
      const isSame = other.material.name === shape.material.name;
      if (j === i || (isSame && (isMeant || areLayers.includes(true)))) return [];
      const outcome = isSame
        ? "They act as one shape."
        : `The overlap is ${other.material.name}, as the later shape covers the earlier.`;
      return [
        (isMeant ? note : warning)("overlap", `${subject} overlaps ${quote(other.name)}. ${outcome}`, place),
      ];
    });
  });
}
