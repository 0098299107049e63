export { disruptionMonitor } from "./monitor.js";
