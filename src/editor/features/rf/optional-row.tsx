import type { ComponentProps, ReactElement } from "react";
import type { Scalar } from "../../../design/schema.ts";
import { useRuns } from "../../engine/runs.ts";
import type { FormProps } from "../../extensions.ts";
import { ScalarRow } from "../../ui/scalar-row.tsx";

/** What the last run of an analysis found wrong with each of its fields. */
export function useFieldErrors(analysis: string): (field: string) => string | undefined {
  const errors = useRuns(({ runs }) => runs.get(analysis)?.errors);
  return (field) =>
    errors
      ?.find(({ place }) => place.analysis === analysis && place.setting === field)
      ?.message.replace(/^Analysis ".*?", \w+: /, "");
}

type Props<Field extends string, Settings> = Pick<
  ComponentProps<typeof ScalarRow>,
  "label" | "unit" | "shownIn" | "placeholder"
> & {
  form: FormProps<Settings>;
  field: Field;
  help: string;
};

/** A number of an analysis that may be left empty. */
export function OptionalRow<Field extends string, Settings extends Partial<Record<Field, Scalar>>>({
  form: { name, settings, change },
  field,
  help,
  ...shown
}: Props<Field, Settings>): ReactElement {
  const errorOf = useFieldErrors(name);
  const set = (value: Scalar | undefined): void =>
    change((draft: Partial<Record<Field, Scalar>>) => {
      if (value === undefined) delete draft[field];
      else draft[field] = value;
    });
  return (
    <ScalarRow
      {...shown}
      optional
      help={help}
      value={settings[field]}
      error={errorOf(field)}
      onChange={set}
    />
  );
}
