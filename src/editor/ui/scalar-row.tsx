import type { ComponentProps, ReactElement } from "react";
import { Row } from "./layout.tsx";
import { ScalarField } from "./scalar-field.tsx";

/** A `ScalarField` with its label beside it. */
export const ScalarRow = ({
  help,
  ...field
}: ComponentProps<typeof ScalarField> & { help?: string }): ReactElement => (
  <Row label={field.label} help={help}>
    <ScalarField {...field} />
  </Row>
);
