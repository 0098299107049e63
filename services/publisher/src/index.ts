export { publisher } from "./publisher.js";
export { Store } from "./store.js";
export { summaryOf } from "./views.js";
