export { fxFixer } from "./fixer.js";
