import type { ReactElement } from "react";
import type { SymbolDrawing } from "../../components/types.ts";
import { shortened } from "../../schematic/caption.ts";
import { type Orientation, orientedSize, symbolTransform } from "../../schematic/geometry.ts";

/** A symbol about the origin of an SVG. */
export function SymbolShapes({
  symbol,
  orientation = {},
}: {
  symbol: SymbolDrawing;
  orientation?: Orientation;
}): ReactElement {
  const letters = Math.max(4, Math.floor((orientedSize(symbol, orientation).width - 46) / 6));
  return (
    <g className="symbol">
      <g transform={symbolTransform(orientation) || undefined}>
        {symbol.shapes.map(({ d, style }, i) => (
          <path key={i} d={d} className={style} />
        ))}
      </g>
      {symbol.text && <text>{shortened(symbol.text, letters)}</text>}
    </g>
  );
}

export function SymbolIcon({ symbol }: { symbol: SymbolDrawing }): ReactElement {
  const [width, height] = [Math.max(symbol.width, 70) + 4, Math.max(symbol.height, 40) + 4];
  return (
    <svg className="symbol-icon" viewBox={`${-width / 2} ${-height / 2} ${width} ${height}`} aria-hidden>
      <SymbolShapes symbol={symbol} />
    </svg>
  );
}
