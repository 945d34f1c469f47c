import type { KeyboardEvent, ReactElement, ReactNode } from "react";

export type Option<T extends string> = T | { value: T; label: string };

const spelled = <T extends string>(option: Option<T>): { value: T; label: string } =>
  typeof option === "string" ? { value: option, label: option } : option;

interface ChoiceProps<T extends string> {
  label: string;
  value: T;
  options: readonly Option<T>[];
  onChange: (value: T) => void;
}

interface SelectProps<T extends string> extends ChoiceProps<T> {
  /** Some options are commands. The arrow keys then open the list, as stepping through it would run each in turn. */
  hasCommands?: boolean;
}

function openOnArrow(event: KeyboardEvent<HTMLSelectElement>): void {
  if (!event.key.startsWith("Arrow") || !("showPicker" in HTMLSelectElement.prototype)) return;
  event.preventDefault();
  event.currentTarget.showPicker();
}

/** A value that is not among the options is shown as missing, and is not silently replaced. */
export function Select<T extends string>({
  label,
  value,
  options,
  onChange,
  hasCommands,
}: SelectProps<T>): ReactElement {
  const all = options.map(spelled);
  const missing = !all.some((option) => option.value === value);
  return (
    <select
      aria-label={label}
      value={value}
      aria-invalid={missing && value !== ""}
      onChange={(event) => onChange(event.target.value as T)}
      onKeyDown={hasCommands ? openOnArrow : undefined}
    >
      {missing && <option value={value}>{value === "" ? "Choose…" : `${value} (missing)`}</option>}
      {all.map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))}
    </select>
  );
}

export function Segmented<T extends string>({
  label,
  value,
  options,
  onChange,
}: ChoiceProps<T>): ReactElement {
  return (
    <div className="segmented" role="group" aria-label={label}>
      {options.map(spelled).map((option) => (
        <button
          key={option.value}
          type="button"
          aria-pressed={option.value === value}
          onClick={() => onChange(option.value)}
        >
          {option.label}
        </button>
      ))}
    </div>
  );
}

interface CheckboxProps {
  checked: boolean;
  onChange: (checked: boolean) => void;
  /** For a box with no text beside it. */
  label?: string;
  children?: ReactNode;
}

export function Checkbox({ checked, onChange, label, children }: CheckboxProps): ReactElement {
  return (
    <label className="checkbox">
      <input
        type="checkbox"
        aria-label={label}
        checked={checked}
        onChange={(event) => onChange(event.target.checked)}
      />
      {children}
    </label>
  );
}
