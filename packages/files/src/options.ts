export type DecimalMark = "." | ",";
export type DateOrder = "day-first" | "month-first";

export interface ReadOptions {
  /** For a file whose own numbers do not tell. One flag serves a whole folder, so evidence outranks it. */
  readonly decimalMark?: DecimalMark;
  /** For a file whose own dates do not tell. */
  readonly dateOrder?: DateOrder;
  /** The code page of text that is not Unicode. Without it, Windows-1252 is taken, with a warning. */
  readonly encoding?: string;
  readonly warn?: (message: string) => void;
  readonly progress?: (file: string, fraction: number) => void;
}
