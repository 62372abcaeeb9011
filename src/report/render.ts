// The script of a report. Names and labels come from users' files, so they enter the page only as text nodes.
import { drawChart } from "./chart.js";
import type { Bars, Grid, Page } from "./page.js";

function add<K extends keyof HTMLElementTagNameMap>(
  parent: Element,
  tag: K,
  text = "",
  className = "",
): HTMLElementTagNameMap[K] {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  element.className = className;
  return element;
}

function drawTable(host: HTMLElement, { header, rows, shades }: Grid): void {
  host.className = "scrolls";
  host.tabIndex = 0;
  const table = add(host, "table");
  const top = add(add(table, "thead"), "tr");
  for (const name of header) add(top, "th", name);
  const body = add(table, "tbody");
  for (const [i, [name, ...cells]] of rows.entries()) {
    const line = add(body, "tr");
    add(line, "th", name).scope = "row";
    for (const [j, text] of cells.entries())
      add(line, "td", text).style.background = `rgb(11 127 194 / ${0.6 * (shades?.[i][j] ?? 0)})`;
  }
}

function drawBars(host: HTMLElement, { bars }: Bars): void {
  host.className = "bars";
  const longest = Math.max(...bars.map(({ value }) => Math.abs(value)));
  for (const { name, value } of bars) {
    add(host, "span", name);
    add(host, "i", "", value < 0 ? "negative" : "").style.width = `${(100 * Math.abs(value)) / longest}%`;
    add(host, "span", value.toPrecision(3));
  }
}

function render({ title, subtitle, figures, sections }: Page): void {
  document.title = title;
  const header = add(document.body, "header");
  add(header, "h1", title);
  add(header, "p", subtitle, "note");
  const tiles = add(header, "dl");
  for (const [name, text] of figures) {
    const tile = add(tiles, "div");
    add(tile, "dt", name);
    add(tile, "dd", text);
  }
  const main = add(document.body, "main");
  const hosts = sections.map(({ title, note, wide }) => {
    const card = add(main, "section", "", wide ? "wide" : "");
    add(card, "h2", title);
    if (note) add(card, "p", note, "note");
    return add(card, "div");
  });
  for (const [i, section] of sections.entries()) {
    if (section.kind === "chart") drawChart(hosts[i], section);
    else if (section.kind === "table") drawTable(hosts[i], section);
    else drawBars(hosts[i], section);
  }
}

render(JSON.parse(document.getElementById("page")?.textContent ?? ""));
