export { findServers, NoServersError, type FindOptions, type Servers } from "./find-servers.js";
