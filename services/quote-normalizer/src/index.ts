export { quoteNormalizer } from "./normalizer.js";
