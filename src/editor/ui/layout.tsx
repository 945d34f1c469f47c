import { CircleAlert, Info, TriangleAlert } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import type { Problem } from "../../design/problem.ts";

interface SectionProps {
  title: string;
  /** Buttons beside the title. */
  tools?: ReactNode;
  children?: ReactNode;
}

export function Section({ title, tools, children }: SectionProps): ReactElement {
  return (
    <section className="section" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}

interface RowProps {
  label: ReactNode;
  help?: string;
  tools?: ReactNode;
  children: ReactNode;
}

/** A label with its control beside it. The control names itself for screen readers. */
export function Row({ label, help, tools, children }: RowProps): ReactElement {
  return (
    <div className="row">
      <div className="row-label" title={help}>
        {label}
      </div>
      <div className="row-control">{children}</div>
      {tools && <div className="row-tools">{tools}</div>}
    </div>
  );
}

/** Settings that are rarely needed. */
export function Fold({
  title,
  open,
  children,
}: {
  title: string;
  open?: boolean;
  children: ReactNode;
}): ReactElement {
  return (
    <details className="fold" open={open}>
      <summary>{title}</summary>
      {children}
    </details>
  );
}

export const Hint = ({ children }: { children: ReactNode }): ReactElement => (
  <p className="hint">{children}</p>
);

/** Fills a panel that has nothing else to show. */
export const Empty = ({ children }: { children: ReactNode }): ReactElement => (
  <div className="empty">{children}</div>
);

const SEVERITY_ICONS = { error: CircleAlert, warning: TriangleAlert, note: Info };

export function SeverityIcon({ severity }: Pick<Problem, "severity">): ReactElement {
  const Icon = SEVERITY_ICONS[severity];
  return <Icon size={14} className={`severity ${severity}`} role="img" aria-label={severity} />;
}

export function Notice({
  severity,
  children,
}: Pick<Problem, "severity"> & { children: ReactNode }): ReactElement {
  return (
    <div className={`notice ${severity}`} role={severity === "error" ? "alert" : undefined}>
      <SeverityIcon severity={severity} />
      <div>{children}</div>
    </div>
  );
}

export function DataTable({
  title,
  columns,
  rows,
}: {
  title?: string;
  columns: string[];
  rows: ReactNode[][];
}): ReactElement {
  return (
    <table className="data-table">
      {title && <caption>{title}</caption>}
      <thead>
        <tr>
          {columns.map((column, i) => (
            <th key={i}>{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, i) => (
          <tr key={i}>
            {row.map((cell, k) => (
              <td key={k}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
