// The overview of many files, and the way between it and each file's own report.

const ROWS_AT_FIRST = 200;
const ROWS = STUDY.rows.flatMap((samples, fileNumber) =>
  samples.map((cells, sample) => ({
    ...Object.fromEntries(STUDY.columns.map((column, place) => [column, cells[place]])),
    fileNumber,
    sample,
  })),
);
const TEXT_COLUMNS = [["file", "File"], ["speaker", "Speaker"], ["name", "Name"], ["task", "Task"], ["age", "Age"]]
  .filter(([column]) => ROWS.some((row) => row[column]))
  .concat(ROWS.some((row) => row.scheme === "ud") ? [["scheme", "Tiers"]] : []);
const FIGURE_COLUMNS = [
  ["utterances", "Utts", 0],
  ...STUDY.measures
    .filter(([column]) => !/^mlu\d+_words/.test(column))
    .map(([column, title, decimals]) => [column, title.replace(/ in (morphemes|100 tokens)|VOCD's | per utterance/, ""), decimals]),
  ["left_out", "Left out", 0],
  ["unknown_words", "Un\u00adknown", 0],
];
const FOLDER = ROWS.reduce((shared, { file }) => {
  while (!file.startsWith(shared)) shared = shared.replace(/[^/]*.$/s, "");
  return shared;
}, ROWS[0]?.file.replace(/[^/]*$/, ""));
const state = { file: 0, sortBy: null, descending: false, all: false, scroll: 0 };

function chosenRows() {
  const role = byId("role").value;
  const words = byId("search").value.toLowerCase().split(/\s+/);
  return ROWS.filter((row) => {
    const text = [row.file, row.speaker, row.name, row.group, row.task].join(" ").toLowerCase();
    const hasRole = role === "all" || (role === "children" ? row.isChild : `role ${row.role}` === role);
    return hasRole && words.every((word) => text.includes(word));
  });
}

function sorted(rows) {
  const key = state.sortBy === "age" ? "age_months" : state.sortBy;
  if (!key) return rows;
  const order = (a, b) => (typeof a === "string" ? a.localeCompare(b, "en", { numeric: true }) : a - b);
  const known = rows.filter((row) => row[key] !== null);
  known.sort((a, b) => order(a[key], b[key]) * (state.descending ? -1 : 1));
  return [...known, ...rows.filter((row) => row[key] === null)];
}

function tableRow(row) {
  const texts = TEXT_COLUMNS.map(([column]) => element("td", "text", row[column] ?? ""));
  const link = element("a", "", row.file.slice(FOLDER.length));
  link.href = `#report-${row.fileNumber}`;
  texts[0].replaceChildren(link);
  const figures = FIGURE_COLUMNS.map(([column, , decimals]) => {
    if (!row[column]) return element("td", "", row[column] === null ? "–" : (0).toFixed(decimals));
    const button = element("button", "", row[column].toFixed(decimals));
    Object.assign(button.dataset, { file: row.fileNumber, sample: row.sample, show: column });
    return element("td", "", button);
  });
  return element("tr", "", ...texts, ...figures);
}

function tableHeading([column, title, decimals]) {
  const heading = element("th", decimals === undefined ? "text" : "", title);
  // No button: Chromium leaves those out of the heading that it repeats on each printed page.
  heading.tabIndex = 0;
  if (column === state.sortBy) heading.ariaSort = state.descending ? "descending" : "ascending";
  heading.addEventListener("click", () => {
    Object.assign(state, { sortBy: column, descending: column === state.sortBy && !state.descending });
    drawTable();
    byId("rows").querySelector("[aria-sort]").focus({ preventScroll: true });
  });
  return heading;
}

function drawTable() {
  const rows = sorted(chosenRows());
  const body = element("tbody");
  for (const row of state.all ? rows : rows.slice(0, ROWS_AT_FIRST)) body.append(tableRow(row));
  const headings = [...TEXT_COLUMNS, ...FIGURE_COLUMNS].map(tableHeading);
  byId("rows").replaceChildren(element("thead", "", element("tr", "", ...headings)), body);
  byId("more").hidden = body.children.length === rows.length;
  byId("more").textContent = `Show all ${plural(rows.length, "sample")}`;
}

function drawOverview() {
  const rows = chosenRows();
  const filter = [byId("role").selectedOptions[0].text, byId("search").value.trim()].filter(Boolean);
  byId("count").value = `${rows.length.toLocaleString("en")} of ${plural(ROWS.length, "sample")} (${filter.join(", ")})`;
  drawCharts(rows);
  drawTable();
}

function showAllRows() {
  state.all = true;
  drawTable();
}

async function followAddress() {
  const [, number] = location.hash.match(/^#report-(\d+)$/) ?? [];
  const isFile = Number(number) < STUDY.rows.length;
  const wasFile = byId("overview").hidden;
  if (isFile && !wasFile) state.scroll = scrollY;
  state.file = Number(number);
  // The report was escaped when it was written, and the page's policy lets no other script run.
  byId("file").innerHTML = isFile ? (await loadFile(state.file)).html : "";
  byId("overview").hidden = isFile;
  byId("back").hidden = !isFile;
  if (isFile || wasFile) scrollTo(0, isFile ? 0 : state.scroll);
}

function startOverview() {
  const roles = [...new Set(ROWS.map((row) => row.role).filter(Boolean))].sort();
  if (ROWS.some((row) => row.isChild)) byId("role").add(new Option("children", "children"));
  byId("role").add(new Option("all speakers", "all"));
  for (const role of roles) byId("role").add(new Option(role.replaceAll("_", " "), `role ${role}`));
  byId("filters").addEventListener("input", drawOverview);
  byId("filters").addEventListener("submit", (event) => event.preventDefault());
  byId("more").addEventListener("click", showAllRows);
  addEventListener("beforeprint", () => byId("overview").hidden || showAllRows());
  addEventListener("hashchange", followAddress);
  drawOverview();
  followAddress();
}

function openFigure(event) {
  const { file, sample, show } = event.target.closest("[data-show]")?.dataset ?? {};
  if (show) showUtterances(file ?? state.file, sample, show);
}

document.addEventListener("click", openFigure);
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("g, th")) return;
  event.preventDefault();
  event.target.dispatchEvent(new MouseEvent("click", { bubbles: true }));
});
if (ROWS.length) startOverview();
