export { type FileMessage, readMessages } from "./files/messages.js";
export { type GatewayFeed, readFeed, readFeeds } from "./files/read-feed.js";
export { FeedGateway } from "./gateway.js";
