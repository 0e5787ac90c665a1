import { decimalsFor } from "../../core/basics/tidy";
import { checkerOf } from "../../core/input/checker";
import { type Figure, plainText } from "../figure";
import type { TableData } from "../table-cells";
import { checkedColumns, checkNumbers } from "./columns";
import { FRAME_NAMES, framed, type FrameOptions } from "./frame";
import { palette } from "./palette";
import { type Layout, nameAxis, styled, type Trace } from "./style";

export interface HeatmapOptions extends FrameOptions {
  /** The columns that name a cell, and the one that colours it. */
  x: string;
  y: string;
  value: string;
  /** With the unit. */
  valueTitle?: string;
}

/** A matrix from rows, such as those of `ptdf` and `lodf`. Zero is white, and a small matrix shows its numbers. */
export function heatmap(data: TableData, options: HeatmapOptions): Figure {
  const checker = checkerOf("heatmap", options, ["x", "y", "value", "valueTitle", ...FRAME_NAMES]);
  const { x, y, value, valueTitle = value } = options;
  const columns = checkedColumns(checker, data, Object.entries({ x, y, value }));
  checkNumbers(checker, value, columns.get(value)!);
  const [across, down] = [x, y].map((name) => columns.get(name)!.map(String));
  const [xs, ys] = [across, down].map((names) => new Map([...new Set(names)].map((name, place) => [name, place])));
  const z = [...ys].map(() => Array<number | null>(xs.size).fill(null));
  columns.get(value)!.every((cell, row) => {
    const [line, place] = [z[ys.get(down[row])!], xs.get(across[row])!];
    if (line[place] !== null) return checker.fail(`row ${row + 1}`, `a second value for ${across[row]}, ${down[row]}.`);
    line[place] = (cell as number) ?? null;
    return true;
  });
  checker.finish();
  const xaxis = nameAxis(plainText(x), [...xs.keys()], 24);
  const figure = matrix("", z, [...ys.keys()], {
    xaxis,
    yTitle: plainText(y),
    valueTitle: plainText(valueTitle),
  });
  return framed(figure, options);
}

interface MatrixOptions {
  xaxis: Layout;
  yTitle: string;
  valueTitle: string;
  /** The position of the first column. */
  x0?: number;
  /** How many rows there is room to name. */
  mostNames?: number;
}

/** Draws `z[row][column]`, with the first row on top. */
export function matrix(title: string, z: (number | null)[][], rowNames: string[], options: MatrixOptions): Figure {
  const { xaxis, yTitle, valueTitle, x0 = 0, mostNames = 40 } = options;
  const largest = z.flat().reduce<number>((most, cell) => Math.max(most, Math.abs(cell || 0)), 0) || 1;
  const width = z[0]?.length ?? 0;
  const isSmall = width <= 24 && z.length <= 20;
  const cells: Trace = {
    type: "heatmap",
    z,
    x0,
    dx: 1,
    zmin: -largest,
    zmax: largest,
    colorscale: [
      [0, palette.vermilion],
      [0.5, "#ffffff"],
      [1, palette.blue],
    ],
    colorbar: {
      title: { text: `${valueTitle}<br>&nbsp;`, side: "top", font: { size: 12 } },
      thickness: 12,
      outlinewidth: 0,
    },
    hoverongaps: false,
    ...(isSmall && { xgap: 1, ygap: 1 }),
  };
  // Below 1, the leading zero takes the room of one digit.
  const decimals = decimalsFor(largest < 1 ? 10 * largest : largest);
  const shown = (isSmall ? z : []).flatMap((line, y) =>
    line.flatMap((cell, x) => (cell && Number(cell.toFixed(decimals)) ? [{ x: x0 + x, y, cell }] : [])),
  );
  const numbers: Trace = {
    mode: "text",
    x: shown.map(({ x }) => x),
    y: shown.map(({ y }) => y),
    text: shown.map(({ cell }) => cell.toFixed(decimals).replace("-", "−")),
    textfont: {
      size: width > 14 ? 9 : 11,
      color: shown.map(({ cell }) => (Math.abs(cell) > 0.8 * largest ? "white" : palette.ink)),
    },
    hoverinfo: "skip",
  };
  return styled(title, [cells, numbers], {
    xaxis: { ...xaxis, range: [x0 - 0.5, x0 + width - 0.5] },
    yaxis: nameAxis(yTitle, rowNames, mostNames, { range: [z.length - 0.5, -0.5] }),
    height: heightFor(z.length),
    plot_bgcolor: "#e6e6e6",
    showlegend: false,
  });
}

/** Rows get thinner as they get more, up to a page. */
export function heightFor(rows: number): number {
  return 110 + Math.min(680, Math.max(140, 28 * rows));
}
