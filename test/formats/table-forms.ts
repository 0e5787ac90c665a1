import { utils, write } from "@e965/xlsx";
import { fileWith, folderWith } from "../support/cases";

/** The same tables as a workbook. A line that begins with "#" is one cell. */
function workbookWith(files: Record<string, string | undefined>) {
  const book = utils.book_new();
  const cellOf = (text: string) => (text === "" ? undefined : String(+text) === text ? +text : text);
  for (const [name, text] of Object.entries(files)) {
    const rows = text?.split("\n").map((line) => (line.startsWith("#") ? [line] : line.split(",").map(cellOf)));
    if (rows) utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name.replace(".csv", ""));
  }
  return fileWith("grid.xlsx", write(book, { type: "buffer" }));
}

export const forms = [
  ["a CSV folder", folderWith],
  ["a workbook", workbookWith],
] as const;
