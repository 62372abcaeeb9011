// An edge function in Vercel's style. Its bundler picks the "edge-light" entry, which imports compiled modules.
// Such a function keeps nothing between instances, so it only predicts, from a saved model in its environment:
// MODEL is the file in base64, and FRESHET_TOKEN the secret.
import { LogisticRegression, RecordEncoder, restore, StandardScaler } from "freshet-ml";
import { createApp } from "freshet-ml/server";

export const config = { runtime: "edge" };

const bytes = Uint8Array.from(atob(process.env.MODEL), (character) => character.charCodeAt(0));
const model = restore(bytes, [RecordEncoder, StandardScaler, LogisticRegression]);

export default createApp(model, { token: process.env.FRESHET_TOKEN, readOnly: true }).fetch;
