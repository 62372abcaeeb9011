// Serves the built playground on loopback. It is a static page: any server of dist/ would do.
import { fileURLToPath } from "node:url";
import { context } from "esbuild";

const server = await context({});
const servedir = fileURLToPath(new URL("../dist", import.meta.url));
const { port } = await server.serve({
  host: "127.0.0.1",
  port: process.env.PORT ? Number(process.env.PORT) : undefined,
  servedir,
});
console.log(`The playground is at http://127.0.0.1:${port}/playground/ until you press Ctrl-C.`);
