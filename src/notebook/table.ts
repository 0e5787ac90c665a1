import { InputError } from "../core/input/input-error";
import { htmlText, type MimeBundle, show } from "./display";
import { checkerOf } from "../core/input/checker";
import { columnsOf, formatColumns, rowsOf, type TableData, type TableOptions, type TextColumn } from "./table-cells";

/**
 * Shows rows, a DataFrame or an object of series as a table, with numbers rounded and aligned.
 *
 * @example table([{ unit: "G1", cost: 1234.567 }], { digits: 1, caption: "Cost by unit" });
 */
export function table(data: TableData, options: TableOptions = {}): void {
  show(tableBundle(data, options));
}

export function tableBundle(data: TableData, options: TableOptions = {}): MimeBundle {
  checkerOf("table", options, ["digits", "caption", "maxRows"]).finish();
  const { digits, caption, maxRows = 30 } = options;
  if (!(maxRows >= 1)) throw new InputError(`maxRows: expected 1 or more, not ${maxRows}.`);
  const all = formatColumns(columnsOf(data), digits);
  const count = all[0]?.cells.length ?? 0;
  if (count === 0) return { "text/plain": [caption, "(no rows)"].filter(Boolean).join("\n") };

  const kept = Math.floor(maxRows);
  const shorten = (cells: string[]): string[] => [
    ...cells.slice(0, Math.ceil(kept / 2)),
    "⋮",
    ...cells.slice(count - Math.floor(kept / 2)),
  ];
  const columns = count > kept ? all.map((column) => ({ ...column, cells: shorten(column.cells) })) : all;
  const heading = [caption, count > kept ? `(${kept} of ${count} rows)` : ""].filter(Boolean).join(" ");
  return { "text/html": asHtml(columns, heading), "text/plain": asText(columns, heading) };
}

function asHtml(columns: TextColumn[], heading: string): string {
  const row = (tag: string, cells: string[]): string => {
    const align = (place: number): string => (columns[place].numeric ? "right" : "left");
    const parts = cells.map((cell, place) => `<${tag} style="text-align:${align(place)}">${htmlText(cell)}</${tag}>`);
    return `<tr>${parts.join("")}</tr>`;
  };
  const names = columns.map(({ name }) => name);
  return [
    `<table class="tex2jax_ignore mathjax_ignore">${heading && `<caption>${htmlText(heading)}</caption>`}`,
    `<thead>${row("th", names)}</thead><tbody>`,
    ...rowsOf(columns).map((cells) => row("td", cells)),
    "</tbody></table>",
  ].join("\n");
}

function asText(columns: TextColumn[], heading: string): string {
  const padded = columns.map((column) => {
    const cells = [column.name, ...column.cells].map((cell) => cell.replace(/\p{Cc}+/gu, " "));
    const width = cells.reduce((most, cell) => Math.max(most, cell.length), 0);
    return { ...column, cells: cells.map((cell) => (column.numeric ? cell.padStart(width) : cell.padEnd(width))) };
  });
  const lines = rowsOf(padded).map((cells) => cells.join("  ").trimEnd());
  return (heading ? [heading, ...lines] : lines).join("\n");
}
