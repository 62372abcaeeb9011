// deno run --allow-net --allow-env=PORT,FRESHET_TOKEN server.js
import { LogisticRegression, pipeline, RecordEncoder, StandardScaler } from "freshet-ml";
import { createApp } from "freshet-ml/server";

const model = pipeline(new RecordEncoder(), new StandardScaler(), new LogisticRegression());
const app = createApp(model, { token: Deno.env.get("FRESHET_TOKEN") });

Deno.serve({ hostname: "127.0.0.1", port: Number(Deno.env.get("PORT") ?? 8080) }, app.fetch);
