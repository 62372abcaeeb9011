// The page of the playground. It only draws; the worker does the learning.
import type { Label } from "../core/labels.js";
import { drawChart } from "../report/chart.js";
import type { Reply, Request } from "./messages.js";
import { PlaneView } from "./plane-view.js";

const byId = <T extends HTMLElement = HTMLElement>(id: string): T => document.getElementById(id) as T;
const [source, model, speed, brush] = ["source", "model", "speed", "brush"].map(byId<HTMLSelectElement>);
const picker = byId<HTMLInputElement>("file");

const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
const send = (request: Request): void => worker.postMessage(request);

let streams: string[] = [];
let file: File | undefined;
let labels: Label[] = [];
let curve: ReturnType<typeof drawChart> | undefined;
let paused = matchMedia("(prefers-reduced-motion: reduce)").matches;

const view = new PlaneView(byId("plane"), (x, y) => send({ type: "add", x, y, label: labels[brush.selectedIndex] }));

function fill(select: HTMLSelectElement, names: string[], chosen: number): void {
  if (JSON.stringify([...select.options].map(({ value }) => value)) !== JSON.stringify(names)) {
    select.replaceChildren(...names.map((name) => new Option(name, name)));
  }
  if (select.selectedIndex !== chosen) select.selectedIndex = chosen;
}

function say(text: string, isError = false): void {
  byId("message").textContent = text;
  byId("message").classList.toggle("error", isError);
}

function setPace(): void {
  byId("run").textContent = paused ? "Resume" : "Pause";
  send({ type: "pace", rowsPerSecond: paused ? 0 : Number(speed.value) });
}

function start(): void {
  send({ type: "start", source: streams[source.selectedIndex] ?? file, model: model.value });
}

function openFile(chosen: File | undefined): void {
  if (!chosen) return;
  file = chosen;
  fill(source, [...streams, chosen.name], streams.length);
  start();
}

function download(bytes: Uint8Array<ArrayBuffer>): void {
  const href = URL.createObjectURL(new Blob([bytes]));
  Object.assign(document.createElement("a"), { href, download: "model.freshet" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  say("Saved. Use it with: freshet predict model.freshet FILE");
}

function drawFrame({ rows, score, curve: chart, plane }: Extract<Reply, { type: "frame" }>): void {
  byId("plane-card").hidden = !plane;
  byId("rows").textContent = rows.toLocaleString("en-US");
  byId("measure").textContent = `${chart.yLabel}, all rows`;
  byId("score").textContent = score?.toPrecision(3) ?? "none yet";
  byId("curve-note").textContent = chart.note ?? "";
  curve ??= drawChart(byId("curve"), chart);
  curve.update(chart);
  if (!plane) return;
  labels = plane.labels;
  fill(brush, labels.map(String), Math.min(Math.max(brush.selectedIndex, 0), labels.length - 1));
  view.draw(plane);
}

worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
  switch (reply.type) {
    case "streams":
      streams = reply.names;
      fill(source, streams, 0);
      setPace();
      return start();
    case "started":
      curve?.remove();
      curve = undefined;
      fill(model, reply.models, reply.models.indexOf(reply.model));
      return say(reply.notes.join("\n"));
    case "frame":
      return drawFrame(reply);
    case "ended":
      return say([...reply.notes, "There are no more rows."].join("\n"));
    case "saved":
      return download(reply.bytes);
    case "error":
      return say(reply.message, true);
  }
};
worker.onerror = () => say("The worker did not start. Serve this page over HTTP, as npm run playground does.", true);

source.onchange = start;
model.onchange = start;
speed.onchange = setPace;
picker.onchange = () => openFile(picker.files?.[0]);
byId("restart").onclick = start;
byId("download").onclick = () => send({ type: "save" });
byId("run").onclick = () => {
  paused = !paused;
  setPace();
};
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  openFile(event.dataTransfer?.files[0]);
});
