import { SIDES, type Side } from "../../design/device-schema.ts";
import { type Pattern, blockPattern } from "../../numerics/sparse/matrix.ts";
import { SparseSolver } from "../../numerics/sparse/solver.ts";
import { analyse } from "../../numerics/sparse/symbolic.ts";
import { type Support, numberUnknowns, scalarBasis, vectorBasis } from "../fem/element.ts";
import { type Polynomial, derivative, difference, termCount } from "../fem/polynomial.ts";
import { type QuadraturePoint, triangleRule } from "../fem/quadrature.ts";
import { EDGE_CORNERS, isOnSide } from "../mesh/mesh.ts";
import type { Domain } from "./domain.ts";
import type { Walls } from "./symmetry.ts";

/**
 * The unknowns are a vector field w and a scalar φ, with Eₜ = w − ∇φ and E_z = −iβφ. Then Hₜ is w turned
 * by a right angle, and the shifted matrix needs no pivoting: above the highest index it is quasi-definite.
 */
export interface Element {
  order: number;
  /** The vector functions, then the scalar ones. */
  supports: Support[];
  vectorCount: number;
  /** For each function: its u and v components and its curl, or its derivatives by u and v and its value. */
  parts: Polynomial[][];
  terms: number;
  rule: QuadraturePoint[];
}

const elements = new Map<number, Element>();

function elementOf(order: number): Element {
  const known = elements.get(order);
  if (known) return known;
  const [vectors, scalars] = [vectorBasis(order), scalarBasis(order)];
  const parts = [
    ...vectors.map(({ u, v }) => [u, v, difference(derivative(v, "u"), derivative(u, "v"))]),
    ...scalars.map(({ value }) => [derivative(value, "u"), derivative(value, "v"), value]),
  ];
  const [terms, rule] = [termCount(order), triangleRule(2 * order)];
  const element = {
    order,
    supports: [...vectors, ...scalars],
    vectorCount: vectors.length,
    parts,
    terms,
    rule,
  };
  elements.set(order, element);
  return element;
}

/** The finite elements of one order on a domain. */
export interface Space {
  domain: Domain;
  element: Element;
  unknowns: Int32Array;
  pattern: Pattern;
  slots: Int32Array;
  solver: SparseSolver;
}

export function makeSpace(domain: Domain, order: number): Space {
  const element = elementOf(order);
  const { count, unknowns } = numberUnknowns(domain.mesh, element.supports);
  const { pattern, slots } = blockPattern(count, unknowns, element.supports.length);
  return { domain, element, unknowns, pattern, slots, solver: new SparseSolver(analyse(pattern)) };
}

function isElectric({ optics, mirrors }: Domain, walls: Walls, side: Side): boolean {
  const axis = side === "left" || side === "right" ? "x" : "y";
  const isMirror = mirrors[axis] !== undefined && (side === "left" || side === "bottom");
  if (isMirror || axis === optics.invariant) return walls[axis] === "electric";
  return optics.section.optical.boundaries[side] !== "magnetic";
}

/** Marks the unknowns that electric walls hold at zero, and counts the scalar ones that are left. */
export function fixedUnknowns(space: Space, walls: Walls): { fixed: Uint8Array; freeScalars: number } {
  const { domain, unknowns, element } = space;
  const { mesh } = domain;
  const width = element.supports.length;
  const sides = SIDES.filter((side) => isElectric(domain, walls, side));
  const fixed = new Uint8Array(space.pattern.size);
  mesh.edges.forEach((edge, index) => {
    if (edge.triangles.length > 1 || !sides.some((side) => isOnSide(mesh, edge, side))) return;
    const [t] = edge.triangles;
    const local = mesh.triangles[t].edges.indexOf(index);
    element.supports.forEach((support, i) => {
      const touches = EDGE_CORNERS[local].some(
        (corner) => support.on === "corner" && support.index === corner,
      );
      if (touches || (support.on === "edge" && support.index === local)) fixed[unknowns[t * width + i]] = 1;
    });
  });
  const isScalar = new Uint8Array(fixed.length);
  for (let i = 0; i < unknowns.length; i++) if (i % width >= element.vectorCount) isScalar[unknowns[i]] = 1;
  return { fixed, freeScalars: isScalar.reduce((sum, scalar, i) => sum + (fixed[i] ? 0 : scalar), 0) };
}
