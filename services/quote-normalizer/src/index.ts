export { quoteNormalizer } from "./normalizer.js";
export { Trial } from "./trial.js";
