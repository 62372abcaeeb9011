// Hono on Node with nothing to do: /empty only answers, and /parsed also reads the body as JSON.
import { serve } from "@hono/node-server";
import { Hono } from "hono";

const app = new Hono();
app.post("/empty", (c) => c.json({ prediction: 1 }));
app.post("/parsed", async (c) => c.json({ prediction: (await c.req.json()).x.length }));
serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0 }, ({ port }) => console.log(`http://127.0.0.1:${port}`));
