// The entry freshet-ml/server: Hono apps, which run on Node, Deno, Bun and at the edge.
export { type AppOptions, createApp, type ModelApp } from "./app.js";
export { createFederatedApp, type FederatedAppOptions } from "./federated-app.js";
export type { Checkpoint, Journal } from "./journal.js";
export type { Prediction } from "./service.js";
