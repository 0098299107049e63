export { isCurrency } from "./currencies.js";
export { importDownloads } from "./import-downloads.js";
export type { ImportOptions } from "./options.js";
