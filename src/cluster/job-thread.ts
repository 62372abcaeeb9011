// The entry of a thread, which does one job.
import { parentPort, workerData } from "node:worker_threads";
import { runJob } from "./jobs.js";

parentPort?.postMessage(await runJob(workerData));
