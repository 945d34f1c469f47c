import type { ReactElement, ReactNode } from "react";
import "./figures.css";

export type FigureRow = readonly [label: string, value: string, help?: string];

interface FigureListProps {
  title?: string;
  rows: readonly FigureRow[];
  /** They are of an earlier run. */
  isStale?: boolean;
  /** They tell of the run, and not of the design. */
  isQuiet?: boolean;
}

/** Single values, each beside its name. */
export function FigureList({ title, rows, isStale, isQuiet }: FigureListProps): ReactElement | null {
  if (rows.length === 0) return null;
  return (
    <div
      className={`figure-list ${isQuiet ? "quiet" : ""}`}
      role="group"
      aria-label={title}
      aria-busy={isStale}
    >
      {title && <h3>{title}</h3>}
      <dl>
        {rows.map(([label, value, help]) => (
          <div key={label} title={help ? `${label}: ${help}` : label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

interface WithFiguresProps {
  /** Choices of how to draw. They have the whole width. */
  bar?: ReactNode;
  figures?: ReactNode;
  /** For a table among the figures. */
  isWide?: boolean;
  children: ReactNode;
}

/** A result: its plot or table, with its figures on the right. */
export function WithFigures({ bar, figures, isWide, children }: WithFiguresProps): ReactElement {
  return (
    <>
      {bar && <div className="view-bar">{bar}</div>}
      <div className={`with-figures ${isWide ? "wide" : ""}`}>
        {children}
        {figures && (
          <section className="figure-panel scroll" aria-label="Figures" tabIndex={0}>
            {figures}
          </section>
        )}
      </div>
    </>
  );
}
