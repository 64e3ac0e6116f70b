"use strict";
// The utterances behind a figure, in a dialog.

const byId = (id) => document.getElementById(id);
const STUDY = JSON.parse(byId("study").textContent);
const TITLES = Object.fromEntries([
  ...STUDY.measures,
  ...STUDY.brown,
  ["past_errors", "errors for an irregular past"],
  ["unknown_words", "unknown words"],
  ["misfits", "tiers that do not fit their main line"],
  ["left_out", "left out of MLU"],
  ...Object.entries(STUDY.reasons).map(([column, reason]) => [column, `left out: ${reason}`]),
]);
const VOCABULARY = ["types", "tokens", "ttr", "ndw_100", "mattr", "vocd_d"];

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

const plural = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

async function loadFile(number) {
  const holder = byId(`file-${number}`);
  if (holder.type === "application/json") return JSON.parse(holder.textContent);
  const bytes = Uint8Array.from(atob(holder.textContent), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

// The fields of TracedTurn, in measures/trace.py.
function asTurn([line, text, mor, begins, words, morphemes, leftOut, misfit, stems, verbs, brown, unknown]) {
  return { line, text, mor, begins, words, morphemes, leftOut, misfit, stems, verbs, brown, unknown };
}

// Each utterance that counts for MLU, as the list of its turns.
function countedUtterances(turns) {
  const utterances = [];
  for (const turn of turns.filter((turn) => !turn.leftOut)) {
    if (turn.begins) utterances.push([]);
    utterances.at(-1).push(turn);
  }
  return utterances;
}

function lengthListing(turns, show) {
  const total = (parts, unit) => parts.reduce((sum, turn) => sum + turn[unit], 0);
  let utterances = countedUtterances(turns);
  const [, first] = show.match(/^mlu(\d+)/) ?? [];
  const [, length, orMore] = show.match(/^length (\d+)(\+?)/) ?? [];
  if (first) utterances = utterances.slice(0, first);
  if (length) {
    const fits = (found) => (orMore ? found >= length : found === Number(length));
    utterances = utterances.filter((parts) => fits(total(parts, "morphemes")));
  }
  const listed = utterances.flat();
  const sums = `${plural(total(listed, "words"), "word")} and ${plural(total(listed, "morphemes"), "morpheme")}`;
  return {
    turns: listed,
    about: `${plural(utterances.length, "utterance")}, with ${sums}.`,
    columns: {
      Words: (turn) => (turn.begins ? "" : "+") + turn.words,
      Morphemes: (turn) => (turn.begins ? "" : "+") + turn.morphemes,
    },
  };
}

function vocabularyListing(turns, show) {
  let room = show === "ndw_100" ? 100 : Infinity;
  const listed = [];
  const times = new Map();
  for (const turn of turns) {
    const stems = turn.stems.slice(0, room);
    room -= stems.length;
    if (stems.length) listed.push({ ...turn, stems });
    for (const stem of stems) times.set(stem, (times.get(stem) ?? 0) + 1);
  }
  const types = [...times].sort((a, b) => b[1] - a[1]).map(([stem, count]) => `${stem}\u00a0${count}`);
  return {
    turns: listed,
    about: `${plural(times.size, "type")}, the commonest first:`,
    stems: types.join(" · "),
    columns: { Tokens: (turn) => turn.stems.length },
  };
}

function listing(turns, show) {
  const where = (heading, found) => ({ turns: turns.filter(found), columns: { [heading]: found } });
  if (VOCABULARY.includes(show)) return vocabularyListing(turns, show);
  if (show === "verbs_per_utterance") return where("Verbs", (turn) => turn.verbs);
  if (show === "unknown_words") return where("Unknown", (turn) => turn.unknown.join(", "));
  if (show === "misfits") return where("Fault", (turn) => turn.misfit && "does not fit");
  if (show.startsWith("left_out")) {
    return where("Reason", (turn) => [undefined, turn.leftOut].includes(STUDY.reasons[show]) && turn.leftOut);
  }
  if (!show.startsWith("brown_") && show !== "past_errors") return lengthListing(turns, show);
  const name = show.replace("brown_", "");
  const words = (turn) => turn.brown.filter(([found]) => found === name).map(([, word]) => word);
  return where("Found in", (turn) => words(turn).join(", "));
}

async function showUtterances(file, sample, show) {
  const { title, turns: fields } = (await loadFile(file)).samples[sample];
  const { turns, about, stems, columns } = listing(fields.map(asTurn), show);
  const headings = [element("th", "", "Line"), element("th", "text", "Utterance")];
  headings.push(...Object.keys(columns).map((heading) => element("th", "", heading)));
  const body = element("tbody");
  for (const turn of turns) {
    const said = element("td", "text", turn.text, element("small", "", turn.mor));
    const found = Object.values(columns).map((cell) => element("td", "", cell(turn)));
    body.append(element("tr", "", element("td", "", turn.line), said, ...found));
  }
  byId("listed").textContent = `${title}: ${TITLES[show] ?? show}`;
  byId("listing").replaceChildren(
    element("p", "note", about ?? `${plural(turns.length, "utterance")}.`),
    stems ? element("p", "stems", stems) : "",
    element("table", "", element("thead", "", element("tr", "", ...headings)), body),
  );
  byId("utterances").showModal();
  byId("utterances").scrollTop = 0;
}
