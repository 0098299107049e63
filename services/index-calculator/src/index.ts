export { indexCalculator } from "./calculator.js";
export { rollTimeMs, timetableOf } from "./timetable.js";
