export { handoverOf } from "./messages.js";
export { indexReviewer } from "./reviewer.js";
