export * from "./conventions.js";
export * from "./nearest.js";
export * from "./parse-rulebook.js";
export * from "./rulebook.js";
