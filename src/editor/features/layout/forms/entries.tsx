import { ArrowDown, ArrowUp, Plus, X } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { own } from "../../../../design/names.ts";
import type { Scalar } from "../../../../design/schema.ts";
import { ANY_UNIT, type Scope } from "../../../../design/scope.ts";
import { freeKey } from "../../../edits/records.ts";
import { attempt } from "../../../state/messages.ts";
import { useEditor } from "../../../state/store.ts";
import { IconButton } from "../../../ui/button.tsx";
import { Fold, Row, Section } from "../../../ui/layout.tsx";
import { ScalarField } from "../../../ui/scalar-field.tsx";
import { NameField } from "../../../ui/text-field.tsx";
import { textOfValue } from "../../../ui/value-text.ts";
import { chooseKeys } from "../state.ts";
import { NoTool } from "./fields.tsx";

export function NameRow({
  label,
  name,
  onRename,
}: {
  label: string;
  name: string;
  onRename: (to: string) => void;
}): ReactElement {
  return (
    <Row label="Name" tools={<NoTool />}>
      <NameField className="name-field" label={label} name={name} onRename={onRename} />
    </Row>
  );
}

export const MOST_LISTED = 200;

interface PickRow {
  /** Of what it selects. */
  key: string;
  title: string;
  detail?: string;
  isFaulty?: boolean;
}

export function PickList({ rows }: { rows: PickRow[] }): ReactElement | null {
  if (rows.length === 0) return null;
  return (
    <ul className="pick-list">
      {rows.slice(0, MOST_LISTED).map(({ key, title, detail, isFaulty }) => (
        <li key={key}>
          <button type="button" title={title} onClick={() => chooseKeys([key])}>
            <span className="plain-value grow">{title}</span>
            <small className={isFaulty ? "field-error" : undefined}>{detail}</small>
          </button>
        </li>
      ))}
      {rows.length > MOST_LISTED && <li className="hint">And {rows.length - MOST_LISTED} more.</li>}
    </ul>
  );
}

interface EntryProps {
  title: string;
  /** For its buttons. By default the title. */
  name?: string;
  open?: boolean;
  onRemove?: () => void;
  /** For an entry of an ordered list. */
  order?: { index: number; count: number; change: (recipe: (list: unknown[]) => void) => void };
  children: ReactNode;
}

/** One of several things that each fold open. */
export function Entry({ title, name = title, open, onRemove, order, children }: EntryProps): ReactElement {
  const mover = (by: 1 | -1): ReactNode =>
    order &&
    order.count > 1 && (
      <IconButton
        icon={by < 0 ? ArrowUp : ArrowDown}
        label={`Move ${name} ${by < 0 ? "earlier" : "later"}`}
        disabled={order.index + by < 0 || order.index + by >= order.count}
        onClick={() =>
          order.change((list) => void list.splice(order.index + by, 0, ...list.splice(order.index, 1)))
        }
      />
    );
  return (
    <div className="layout-entry">
      <Fold title={title} open={open}>
        <div className="row-group">{children}</div>
      </Fold>
      <div className="entry-tools">
        {mover(-1)}
        {mover(1)}
        <IconButton
          icon={X}
          label={`Remove ${name}`}
          disabled={!onRemove}
          onClick={() => attempt(onRemove!)}
        />
      </div>
    </div>
  );
}

interface OwnParametersProps {
  title: string;
  values: Record<string, Scalar>;
  /** Those that are there even when they are not set. */
  inherited?: Record<string, Scalar>;
  scope: Scope;
  onChange: (name: string, value: Scalar | undefined) => void;
  onRename: (from: string, to: string) => void;
}

/** The parameters of a cell or of the technology. */
export function OwnParameters({
  title,
  values,
  inherited = {},
  scope,
  onChange,
  onRename,
}: OwnParametersProps): ReactElement {
  const taken = useEditor(({ design }) => design.parameters);
  const add = (): void => onChange(freeKey("size", values, inherited, taken), 1);
  return (
    <Section
      title={title}
      tools={<IconButton icon={Plus} label={`Add to the ${title.toLowerCase()}`} onClick={add} />}
    >
      {Object.keys({ ...inherited, ...values }).map((name) => {
        const [value, otherwise] = [own(values, name), own(inherited, name)];
        const isOwn = otherwise === undefined;
        const label = isOwn ? (
          <NameField
            className="quiet"
            label={`Name of ${name}`}
            name={name}
            onRename={(to) => onRename(name, to)}
          />
        ) : (
          name.replaceAll("_", "_\u200b")
        );
        const tool = (
          <IconButton
            icon={X}
            label={`${isOwn ? "Remove" : "Reset"} ${name}`}
            disabled={value === undefined}
            onClick={() => onChange(name, undefined)}
          />
        );
        return (
          <Row key={name} label={label} tools={tool}>
            <ScalarField
              optional
              label={name}
              unit={isOwn ? ANY_UNIT : name.endsWith("angle") ? "°" : "µm"}
              scope={scope}
              value={value}
              placeholder={otherwise === name ? "the design's" : textOfValue(otherwise)}
              onChange={(next) => (next !== undefined || !isOwn) && onChange(name, next)}
            />
          </Row>
        );
      })}
    </Section>
  );
}
