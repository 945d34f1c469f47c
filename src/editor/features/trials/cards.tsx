import { ChevronDown, ChevronRight, Plus, X } from "lucide-react";
import { type ReactElement, type ReactNode, useState } from "react";
import { attempt } from "../../state/messages.ts";
import { IconButton } from "../../ui/button.tsx";
import { Hint, Section } from "../../ui/layout.tsx";
import "./trials.css";

/** Edits one item of a list in place, as one undo step. */
export type Change<T> = (recipe: (item: T) => void) => void;

/** Sets a field, or with no value removes it, so that files hold no empty fields. */
export const setter =
  <T,>(change: Change<T>) =>
  <K extends keyof T>(field: K) =>
  (value: T[K] | undefined): void =>
    change((item) => {
      if (value === undefined) delete item[field];
      else item[field] = value;
    });

interface CardListProps<T> {
  title: string;
  /** One of them, such as "variable". */
  noun: string;
  /** Shown while there are none. */
  hint: string;
  items: T[] | undefined;
  change: Change<T[]>;
  create: () => T;
  /** The line that stands for an item: its name, and the rest. */
  describe: (item: T) => [string, string];
  children: (item: T, change: Change<T>) => ReactNode;
}

/** A list in a narrow form. Each item is one line, and opens to show its fields. */
export function CardList<T>(props: CardListProps<T>): ReactElement {
  const { title, noun, hint, items = [], change, create, describe, children } = props;
  const [open, setOpen] = useState<number>();
  function add(): void {
    const item = create();
    change((list) => void list.push(item));
    setOpen(items.length);
  }
  function remove(index: number): void {
    change((list) => void list.splice(index, 1));
    setOpen(undefined);
  }
  return (
    <Section
      title={title}
      tools={<IconButton icon={Plus} label={`Add a ${noun}`} onClick={() => attempt(add)} />}
    >
      {items.length === 0 && <Hint>{hint}</Hint>}
      <ul className="trial-cards">
        {items.map((item, index) => {
          const [name, rest] = describe(item);
          const Chevron = index === open ? ChevronDown : ChevronRight;
          return (
            <li key={index}>
              <div className="trial-card-line">
                <button
                  type="button"
                  aria-expanded={index === open}
                  title={`${name} ${rest}`}
                  onClick={() => setOpen(index === open ? undefined : index)}
                >
                  <Chevron size={13} aria-hidden />
                  <span>{name || `New ${noun}`}</span> <small>{rest}</small>
                </button>
                <IconButton icon={X} label={`Remove ${noun} ${index + 1}`} onClick={() => remove(index)} />
              </div>
              {index === open && (
                <div className="trial-card-fields" ref={reveal}>
                  {children(item, (recipe) => change((list) => recipe(list[index])))}
                </div>
              )}
            </li>
          );
        })}
      </ul>
    </Section>
  );
}

function reveal(fields: HTMLElement | null): void {
  fields?.parentElement?.scrollIntoView({ block: "nearest" });
}
