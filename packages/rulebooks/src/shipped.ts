/** The folder of the shipped rulebooks, each named `<id>.yaml`. */
export const SHIPPED_RULEBOOKS = new URL("../shipped/", import.meta.url);
