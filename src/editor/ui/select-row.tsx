import type { ReactElement } from "react";
import { Select } from "./choice.tsx";
import { Row } from "./layout.tsx";

type SelectRowProps<T extends string> = Parameters<typeof Select<T>>[0] & {
  help?: string;
  /** For screen readers, where the label alone says too little. */
  name?: string;
};

/** A `Select` with its label beside it. */
export const SelectRow = <T extends string>({ help, name, ...select }: SelectRowProps<T>): ReactElement => (
  <Row label={select.label} help={help}>
    <Select {...select} label={name ?? select.label} />
  </Row>
);
