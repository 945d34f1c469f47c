import { type ReactElement, useMemo } from "react";
import type { Scalar } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import { timesPowerOfTen } from "../../design/units.ts";
import { useEditor } from "../state/store.ts";
import { TextField } from "./text-field.tsx";
import { judgeScalar, scalarOfText, stepText, textOfValue, unitBeside } from "./value-text.ts";

export function useDesignScope(): Scope {
  const parameters = useEditor(({ design }) => design.parameters);
  return useMemo(() => new Scope(parameters), [parameters]);
}

/** The power of ten from each of these to the unit in files: µm, Hz or s. */
const SHOWN_UNITS = { nm: -3, THz: 12, GHz: 9, ps: -12, ns: -9 };

type ScalarFieldProps = {
  label: string;
  value: Scalar | undefined;
  /** "" for a plain number. */
  unit: string;
  /** A plain number is shown and typed in this unit, and stored in `unit`. */
  shownIn?: keyof typeof SHOWN_UNITS;
  /** Written beside a plain number, where `unit` accepts any. */
  impliedUnit?: string;
  placeholder?: string;
  /** In place of the design's own parameters. */
  scope?: Scope;
  /** A fault that the caller knows of, shown when the text itself is sound. */
  error?: string;
} & (
  | { optional: true; onChange: (value: Scalar | undefined) => void }
  | { optional?: false; onChange: (value: Scalar) => void }
);

/** A number, a value with a typed unit, or an expression of design parameters, checked as it is typed. */
export function ScalarField(props: ScalarFieldProps): ReactElement {
  const { label, value, unit, shownIn, placeholder, error } = props;
  const designScope = useDesignScope();
  const scope = props.scope ?? designScope;
  const power = shownIn ? SHOWN_UNITS[shownIn] : 0;
  const scaled = shownIn && typeof value === "number";
  const shown = scaled ? textOfValue(timesPowerOfTen(value, -power)) : textOfValue(value, unit);
  function read(text: string): Scalar {
    const scalar = scalarOfText(text);
    return shownIn && typeof scalar === "number"
      ? Number(timesPowerOfTen(scalar, power).toPrecision(15))
      : scalar;
  }
  return (
    <TextField
      live
      label={label}
      value={shown}
      placeholder={placeholder}
      unitOf={unitBeside(shownIn ?? props.impliedUnit ?? unit)}
      step={stepText}
      check={(text) => {
        const verdict = text.trim() === "" ? {} : judgeScalar(scope, read(text), unit, props.impliedUnit);
        return { ...verdict, error: verdict.error ?? (text === shown ? error : undefined) };
      }}
      onCommit={(text) => {
        if (text.trim() !== "") props.onChange(read(text));
        else if (props.optional) props.onChange(undefined);
      }}
    />
  );
}

interface NumberFieldProps {
  label: string;
  value: number | undefined;
  unit?: string;
  placeholder?: string;
  integer?: boolean;
  /** It may throw to refuse the number. It gets undefined when the field is cleared. */
  onChange: (value: number | undefined) => void;
}

/** For a value that is stored as a plain number. Typed units and arithmetic are worked out on entry. */
export function NumberField({
  label,
  value,
  unit = "",
  placeholder,
  integer,
  onChange,
}: NumberFieldProps): ReactElement {
  const scope = useDesignScope();
  function commit(text: string): void {
    const number = text.trim() === "" ? undefined : scope.number(scalarOfText(text), unit, label);
    if (integer && number !== undefined && !Number.isInteger(number))
      throw new Error("It must be a whole number.");
    onChange(number);
  }
  return (
    <TextField
      label={label}
      value={textOfValue(value, unit)}
      placeholder={placeholder}
      unitOf={unitBeside(unit)}
      step={stepText}
      onCommit={commit}
    />
  );
}
