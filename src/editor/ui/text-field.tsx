import { type KeyboardEvent, type ReactElement, useEffect, useId, useRef, useState } from "react";
import { messageOf } from "../../design/problem.ts";
import { asOneStep, cancelGesture, endGesture } from "../state/store.ts";

/** What a field says about its text. */
export interface Verdict {
  error?: string;
  /** Such as the value of an expression. */
  note?: string;
}

interface TextFieldProps {
  label: string;
  value: string;
  /** It may throw to refuse the text, which then stays in the field with the reason. */
  onCommit: (text: string) => void;
  placeholder?: string;
  /** Shown inside the field, after the text. */
  unitOf?: (text: string) => string;
  check?: (text: string) => Verdict;
  /** Commits sound text while it is being typed, and not only on Enter or on leaving. */
  live?: boolean;
  /** The text after a press of the up (1) or down (−1) arrow. */
  step?: (text: string, direction: number) => string | undefined;
  className?: string;
  autoFocus?: boolean;
  /** The id of a `<datalist>` of suggestions. */
  list?: string;
}

const TYPING_PAUSE_MS = 250;

/** A text input that edits the design: all that is typed before Enter is one undo step, and Escape takes it back. */
export function TextField(props: TextFieldProps): ReactElement {
  const { label, value, placeholder, unitOf, check, live, step, className = "", autoFocus, list } = props;
  const [draft, setDraft] = useState<string>();
  const [refusal, setRefusal] = useState<string>();
  const id = useId();
  const pending = useRef<{ finish: () => void; timer?: ReturnType<typeof setTimeout> }>(undefined);
  const text = draft ?? value;

  function send(typed: string): boolean {
    try {
      asOneStep(id, () => props.onCommit(typed));
      return true;
    } catch (caught) {
      setRefusal(messageOf(caught));
      return false;
    }
  }

  function forget(): void {
    clearTimeout(pending.current?.timer);
    pending.current = undefined;
  }

  function type(typed: string, pause = TYPING_PAUSE_MS): void {
    forget();
    setDraft(typed);
    setRefusal(undefined);
    let sent = value;
    const finish = (): void => {
      forget();
      if (typed === sent || send(typed)) setDraft(undefined);
      endGesture();
    };
    const sound = live && typed.trim() !== "" && !check?.(typed).error;
    pending.current = {
      finish,
      timer: sound ? setTimeout(() => send(typed) && (sent = typed), pause) : undefined,
    };
  }

  // A field can go while it is being typed in, as when another part is clicked.
  useEffect(() => () => pending.current?.finish(), []);

  function onKeyDown(event: KeyboardEvent<HTMLInputElement>): void {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    const stepped =
      direction && step?.(text || (placeholder ?? ""), event.shiftKey ? 10 * direction : direction);
    if (stepped) {
      event.preventDefault();
      type(stepped, 0);
    } else if (event.key === "Enter") pending.current?.finish();
    else if (event.key === "Escape") {
      forget();
      cancelGesture(id);
      setDraft(undefined);
      setRefusal(undefined);
      event.currentTarget.blur();
    }
  }

  const verdict = check?.(text) ?? {};
  const fault = refusal ?? verdict.error;
  const unit = unitOf?.(text);
  return (
    <div className={`field ${className}`}>
      <label className="field-box" data-invalid={fault !== undefined}>
        <input
          aria-label={label}
          aria-invalid={fault !== undefined}
          aria-describedby={(fault ?? verdict.note) ? id : undefined}
          data-unchanged={draft === undefined}
          value={text}
          placeholder={placeholder}
          title={text || placeholder}
          list={list}
          spellCheck={false}
          autoComplete="off"
          autoFocus={autoFocus}
          onChange={(event) => type(event.target.value)}
          onBlur={() => pending.current?.finish()}
          onKeyDown={onKeyDown}
        />
        {unit && <span className="field-unit">{unit}</span>}
      </label>
      {(fault ?? verdict.note) && (
        <div id={id} className={fault ? "field-error" : "field-note"} role={fault ? "alert" : undefined}>
          {fault ?? verdict.note}
        </div>
      )}
    </div>
  );
}

/** A name that is changed on Enter or on leaving. `onRename` throws to refuse it. */
export function NameField({
  label,
  name,
  onRename,
  className,
}: {
  label: string;
  name: string;
  onRename: (name: string) => void;
  className?: string;
}): ReactElement {
  return (
    <TextField
      label={label}
      value={name}
      className={className}
      onCommit={(text) => text.trim() !== name && onRename(text.trim())}
    />
  );
}
