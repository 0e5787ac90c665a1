/** Sizes far above real use. Input beyond them is refused before it can exhaust the memory. */
export const limits = {
  fileBytes: 100e6,
  /** Of one table or one sheet, empty cells included. */
  cells: 12e6,
  rows: 200_000,
  periods: 20_000,
  forecastValues: 4e6,
  /** More would unpack beyond `fileBytes`, and the workbook would not open again. */
  workbookForecastValues: 1.5e6,
  /** Of one unit's cost curve or start costs. */
  steps: 1000,
  magnitude: 1e12,
} as const;
