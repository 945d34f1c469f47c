import type { ReactElement } from "react";
import { formatNumber } from "../../../design/format-number.ts";
import { formatCount } from "../../../design/limits.ts";
import { FDTD_DEFAULTS, type FdtdSettings } from "../../../device/fdtd/settings.ts";
import {
  type Axis,
  BOUNDARIES,
  type BoundaryKind,
  type Face,
  WAVE_DEFAULTS,
  WAVE_LIMITS,
  type Wave2dSettings,
} from "../../../device/wave/settings.ts";
import { Checkbox, Select } from "../../ui/choice.tsx";
import { Fold, Hint, Row } from "../../ui/layout.tsx";
import { NumberField } from "../../ui/scalar-field.tsx";
import { SelectRow } from "../../ui/select-row.tsx";
import { type Change, setter } from "../trials/cards.tsx";
import { BoundsRows, OptionalRow, type Edited, type SolveForm, facesOf, within } from "./rows.tsx";

/** The solved axes, and any that a setting still names from another view, so that it can be cleared. */
const withStray = (axes: readonly Axis[], given: object | undefined): Axis[] => [
  ...new Set([...axes, ...Object.keys(given ?? {}).map((face) => face[0] as Axis)]),
];

function Boundaries({ settings, change, axes }: SolveForm): ReactElement {
  const { boundaries = {}, mirrors = [] } = settings;
  const kinds = BOUNDARIES.filter((kind) => kind !== "periodic" || settings.type === "wave_2d");
  const kindOf = (axis: Axis, face: Face): BoundaryKind =>
    boundaries[face] ??
    (facesOf(axis).some((end) => boundaries[end] === "periodic") ? "periodic" : "absorbing");
  /** Periodic sides come and go in pairs. */
  const choose = (axis: Axis, face: Face, kind: BoundaryKind): void =>
    within(change, "boundaries", () => ({}))((draft) => {
      for (const end of kind === "periodic" || kindOf(axis, face) === "periodic" ? facesOf(axis) : [face]) {
        if (kind === "absorbing") delete draft[end];
        else draft[end] = kind;
      }
    });
  function mirror(axis: Axis, on: boolean): void {
    const next = [...mirrors.filter((other) => other !== axis), ...(on ? [axis] : [])];
    setter(change)("mirrors")(next.length > 0 ? next : undefined);
  }
  return (
    <Fold title="Boundaries and mirrors">
      {withStray(axes, boundaries).map((axis) => (
        <div key={axis} className="wave-range">
          <span>{axis}</span>
          {facesOf(axis).map((face) => (
            <Select
              key={face}
              label={`Boundary at ${face}`}
              value={kindOf(axis, face)}
              options={kinds}
              onChange={(kind) => choose(axis, face, kind)}
            />
          ))}
        </div>
      ))}
      <Row
        label="Mirrors"
        help="The axes that a mirror through the middle of the device reverses. Each halves the grid"
      >
        <div className="trace-list">
          {[...new Set([...axes, ...mirrors])].map((axis) => (
            <Checkbox
              key={axis}
              label={`Mirror in ${axis}`}
              checked={mirrors.includes(axis)}
              onChange={(on) => mirror(axis, on)}
            >
              <span>{axis}</span>
            </Checkbox>
          ))}
        </div>
      </Row>
    </Fold>
  );
}

function TimeFold({ settings, change }: Edited<FdtdSettings>): ReactElement {
  const set = setter(change);
  return (
    <Fold title="Run time">
      <OptionalRow
        label="Decay"
        help="A pulse ends when the energy in the grid is below this share of its peak"
        value={settings.decay}
        placeholder={formatNumber(FDTD_DEFAULTS.decay)}
        onChange={set("decay")}
      />
      <OptionalRow
        label="At most"
        help="The longest that a pulse is followed"
        unit="s"
        shownIn="ps"
        value={settings.run_time}
        placeholder="auto"
        onChange={set("run_time")}
      />
      <OptionalRow
        label="Courant factor"
        help="The time step, as a share of the longest that is stable"
        value={settings.courant}
        placeholder={String(FDTD_DEFAULTS.courant)}
        onChange={set("courant")}
      />
    </Fold>
  );
}

function AccuracyRows({ settings, change }: Edited<Wave2dSettings>): ReactElement {
  const set = setter(change);
  return (
    <>
      <OptionalRow
        label="Tolerance"
        help="The error in S allowed between the solved wavelengths. With 0 every point is solved"
        value={settings.interpolation_tolerance}
        placeholder={formatNumber(WAVE_DEFAULTS.interpolationTolerance)}
        onChange={set("interpolation_tolerance")}
      />
      {settings.view !== "side" && (
        <SelectRow
          label="Effective index"
          help="That of each stack of films, or that corrected so that the first port has its true mode's phase and group index"
          value={settings.effective_index ?? "slab"}
          options={[
            { value: "slab", label: "of the slab" },
            { value: "guide", label: "fitted to the guide" },
          ]}
          onChange={set("effective_index")}
        />
      )}
    </>
  );
}

export function GridFolds(form: SolveForm): ReactElement {
  const { settings, change, axes, preview } = form;
  const set = setter(change);
  function setPoints(points: number | undefined): void {
    if (points !== undefined && (points < 0 || points > WAVE_LIMITS.fieldPoints))
      throw new Error(`It must be from 0 to ${WAVE_LIMITS.fieldPoints}.`);
    set("field_points")(points);
  }
  return (
    <div className="section wave-folds">
      <Fold title="Grid and bounds">
        <OptionalRow
          label="Steps per λ"
          help="Along one wavelength in the material. Raise it to see whether the result has settled"
          value={settings.steps_per_wavelength}
          placeholder={String((settings.type === "fdtd" ? FDTD_DEFAULTS : WAVE_DEFAULTS).stepsPerWavelength)}
          onChange={set("steps_per_wavelength")}
        />
        <BoundsRows
          axes={withStray(axes, settings.bounds)}
          bounds={settings.bounds}
          chosen={preview?.estimate.bounds}
          change={within(change, "bounds", () => ({}))}
        />
        {preview && (
          <Hint>
            {preview.estimate.cells.join(" × ")} cells, {formatCount(preview.estimate.unknowns)} unknowns
          </Hint>
        )}
        {settings.type === "wave_2d" && (
          <AccuracyRows settings={settings} change={change as Change<Wave2dSettings>} />
        )}
      </Fold>
      <Boundaries {...form} />
      {settings.type === "fdtd" && <TimeFold settings={settings} change={change as Change<FdtdSettings>} />}
      <Fold title="Field maps">
        <OptionalRow
          label="Field at"
          help="The wavelength at which the field is kept"
          unit="µm"
          shownIn="nm"
          value={settings.field_wavelength}
          placeholder="middle"
          onChange={set("field_wavelength")}
        />
        <Row label="Map points" help="Along the longer side of a map. With 0 no field is kept">
          <NumberField
            integer
            label="Map points"
            value={settings.field_points}
            placeholder={String(WAVE_DEFAULTS.fieldPoints)}
            onChange={setPoints}
          />
        </Row>
      </Fold>
    </div>
  );
}
