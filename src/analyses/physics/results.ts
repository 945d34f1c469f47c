import type { Axis } from "../../device/geometry.ts";
import type { FieldMap } from "../../device/physics/fields.ts";
import type {
  BiasPoint,
  Line,
  ModeAtRest,
  PowerPoint,
  QuantumEfficiency,
  SolarPoint,
  StepResponse,
  Stop,
} from "../../device/physics/figures.ts";
import type { ShapeOutline } from "../device/modes-result.ts";
import type { AnalysisResult } from "../types.ts";

export interface SectionResult extends AnalysisResult {
  crossSection: string;
  /** Along the guide, in µm. */
  length: number;
  /** In a 1D problem, the axis along which nothing changes, and the width in µm that is taken along it. */
  uniform?: { axis: Axis; width: number };
  outline: ShapeOutline[];
  nodes: number;
  exportFields: boolean;
}

export interface ChargeResult extends SectionResult {
  type: "charge";
  contact: string;
  heating?: "joule" | "uniform";
  /** In the order asked for. A partial result has fewer than `planned`. */
  points: BiasPoint[];
  planned: number;
  stopped?: Stop;
  mode?: ModeAtRest;
  step?: StepResponse;
  /** The junction's series resistance times its capacitance, in s, at the bias that is reported. */
  rcTime?: number;
}

export interface HeatResult extends SectionResult {
  type: "heat";
  /** The last is at the sources' full power. */
  points: PowerPoint[];
  mode?: ModeAtRest;
  step?: StepResponse;
}

export interface SolarResult extends SectionResult {
  type: "solar_cell";
  contact: string;
  /** The sign of the bias at which the cell gives power. */
  direction: number;
  points: SolarPoint[];
  stopped?: Stop;
  /** The point of most power. */
  best?: SolarPoint;
  quantumEfficiency?: QuantumEfficiency;
}

export interface ElectrodesResult extends SectionResult {
  type: "electrodes";
  contact: string;
  line: Line;
  mode?: ModeAtRest;
  /** With 1 V on the signal. */
  fields: FieldMap;
}

export type PhysicsResult = ChargeResult | HeatResult | SolarResult | ElectrodesResult;

export const PHYSICS_TYPES: readonly string[] = ["charge", "heat", "solar_cell", "electrodes"];
