export { corporateActionProcessor } from "./processor.js";
