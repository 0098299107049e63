import { createHash } from "node:crypto";

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; }
body { max-width: 64rem; margin: 2rem auto; padding: 0 1rem; }
main { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.4rem 0.6rem; text-align: left; border-bottom: 1px solid #8884; }
:is(th, td):nth-child(3), :is(th, td):nth-child(4) { text-align: right; }
.down, .doubtful td:last-child { color: light-dark(#b42318, #ff8a80); font-weight: 600; }
`;

// Names come from users' files, so they only ever go into textContent.
const SCRIPT = `
const rows = new Map();
const state = document.querySelector("#state");
let refreshing = false;
function show({ series, time, level, status }) {
  const row = rows.get(series);
  if (!row) return void refresh();
  row.cells[2].textContent = level ?? "";
  row.cells[4].textContent = time?.replace("T", " ").slice(0, 19) ?? "";
  row.cells[5].textContent = status;
  row.className = ["live", "official", "loaded"].includes(status) ? "" : "doubtful";
}
async function refresh() {
  if (refreshing) return;
  refreshing = true;
  try {
    for (const series of await (await fetch("v1/series")).json()) {
      if (!rows.has(series.id)) rows.set(series.id, document.querySelector("tbody").insertRow());
      const row = rows.get(series.id);
      while (row.cells.length < 6) row.insertCell();
      row.cells[0].textContent = series.id;
      row.cells[1].textContent = [series.name, series.return, series.currency].filter(Boolean).join(", ");
      row.cells[3].textContent = series.lastClose?.level ?? "";
      if (series.simulated) document.querySelector("#simulated").hidden = false;
      row.title = series.held ?? "";
      show({ ...series, series: series.id });
    }
  } finally {
    refreshing = false;
  }
}
const stream = new EventSource("v1/stream");
stream.onopen = () => (Object.assign(state, { textContent: "Connected.", className: "" }), refresh());
stream.onerror = () => Object.assign(state, { textContent: "The stream is down: these levels are old.", className: "down" });
stream.onmessage = ({ data }) => show(JSON.parse(data));
setInterval(refresh, 30000);
`;

export const CONSOLE_PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Laspeyres</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<h1>Laspeyres</h1>
<p id="simulated" class="down" hidden>Simulated market: the companies and prices are made up, and these are not the real levels of any index.</p>
<p id="state" role="status">Connecting.</p>
<main><table>
<thead><tr><th>Series<th>Index<th>Level<th>Last close<th>Time (UTC)<th>Status</thead>
<tbody></tbody>
</table></main>
<p><a href="v1/series">JSON</a> · <a href="openapi.json">OpenAPI</a> · <a href="metrics">Metrics</a></p>
<script>${SCRIPT}</script>
</html>
`;

const hashOf = (source: string) => `'sha256-${createHash("sha256").update(source).digest("base64")}'`;

export const CONSOLE_POLICY = `default-src 'none'; connect-src 'self'; img-src data:; script-src ${hashOf(SCRIPT)}; style-src ${hashOf(STYLE)}`;
