import { ChevronDown, ChevronRight, Plus, X } from "lucide-react";
import { type ReactElement, type ReactNode, useRef, useState } from "react";
import { flushSync } from "react-dom";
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

/** Edits a list that is a field of the settings, and makes it if need be. */
export const listIn =
  <S extends { [key in K]?: unknown[] }, K extends keyof S>(
    change: Change<S>,
    field: K,
  ): Change<NonNullable<S[K]>> =>
  (recipe) =>
    change((draft) => recipe((draft[field] ??= [] as unknown as NonNullable<S[K]>)));

interface CardListProps<T> {
  title: string;
  /** One of them, such as "variable". */
  noun: string;
  /** Shown while there are none. */
  hint: string;
  /** Buttons beside the one that adds. */
  tools?: ReactNode;
  /** Under the list. */
  footer?: ReactNode;
  items: T[] | undefined;
  change: Change<T[]>;
  create: () => T;
  /** The line that stands for an item: its name, and the rest. */
  describe: (item: T) => [string, string];
  children: (item: T, change: Change<T>) => ReactNode;
}

/** A list in a narrow form. Each item is one line, and opens to show its fields. */
export function CardList<T>(props: CardListProps<T>): ReactElement {
  const { title, noun, hint, tools, footer, items = [], change, create, describe, children } = props;
  const [open, setOpen] = useState<number>();
  const cards = useRef<HTMLUListElement>(null);
  function add(): void {
    const item = create();
    flushSync(() => {
      change((list) => void list.push(item));
      setOpen(items.length);
    });
    cards.current!.querySelector<HTMLElement>("li:last-child > div > button")?.focus({ preventScroll: true });
  }
  function remove(index: number): void {
    change((list) => void list.splice(index, 1));
    setOpen(undefined);
  }
  return (
    <Section
      title={title}
      tools={
        <div className="inline">
          {tools}
          <IconButton icon={Plus} label={`Add a ${noun}`} onClick={() => attempt(add)} />
        </div>
      }
    >
      {items.length === 0 && <Hint>{hint}</Hint>}
      <ul ref={cards} className="trial-cards">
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
      {footer}
    </Section>
  );
}

function reveal(fields: HTMLElement | null): void {
  fields?.parentElement?.scrollIntoView({ block: "nearest" });
}
