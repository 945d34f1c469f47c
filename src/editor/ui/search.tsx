import { Search } from "lucide-react";
import type { ReactElement } from "react";

/** Whether a text holds every word of a query, in any case and order. */
const holdsWords = (text: string, query: string): boolean =>
  query
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.toLowerCase().includes(word));

/** The items that hold every word of the query, those whose title fits best first. Each text widens the search. */
export function bestMatches<T>(items: readonly T[], query: string, textsOf: (item: T) => string[]): T[] {
  const phrase = query.trim().toLowerCase();
  function rank(item: T): number {
    const texts = textsOf(item);
    if (texts[0].toLowerCase().startsWith(phrase)) return 0;
    return texts.findIndex((_, i) => holdsWords(texts.slice(0, i + 1).join(" "), phrase)) + 1 || Infinity;
  }
  return items.filter((item) => rank(item) < Infinity).sort((a, b) => rank(a) - rank(b));
}

interface SearchBoxProps {
  label: string;
  query: string;
  onChange: (query: string) => void;
  /** On Enter, with a query. */
  onAccept: () => void;
}

export function SearchBox({ label, query, onChange, onAccept }: SearchBoxProps): ReactElement {
  return (
    <label className="field-box search">
      <Search size={14} aria-hidden />
      <input
        aria-label={label}
        placeholder={label}
        value={query}
        onChange={(event) => onChange(event.target.value)}
        onKeyDown={(event) => {
          if (event.key === "Escape") onChange("");
          if (event.key !== "Enter" || !query.trim()) return;
          // The press must not also reach the button that gets the focus next.
          event.preventDefault();
          onAccept();
        }}
      />
    </label>
  );
}
