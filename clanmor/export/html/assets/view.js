"use strict";

// Lists the utterances and filters them. A tree is drawn only when it comes near the window.

const BATCH = 25; // utterances that the browser skips together while they are out of sight
const PRINT_WIDTH = 900; // before the style sheet shrinks a tree to the paper
const $ = (id) => document.getElementById(id);
const utterances = JSON.parse($("transcript").textContent);
const list = $("utterances");

const MARKED = {
  unknown: ["unknown words", (u) => u.nodes.some((node) => node.unknown)],
  differs: ["differences from the gold", (u) => u.nodes.some((node) => node.goldItem || node.goldArc)],
  ambiguous: ["ambiguous words", (u) => u.nodes.some((node) => node.alternatives)],
  problem: ["faulty tiers", (u) => u.problems],
};

let shown = [];
let isMatch = () => false;
let treeWidth = 0;

function element(name, className, text) {
  const made = document.createElement(name);
  if (className) made.className = className;
  if (text) made.textContent = text;
  return made;
}

function article(utterance) {
  if (utterance.article) return utterance.article;
  const made = (utterance.article = element("article"));
  made.id = `u${utterance.number}`;
  const text = element("bdi", "text", utterance.text);
  const link = element("a", "", [utterance.time, `line ${utterance.line}`].filter(Boolean).join(" · "));
  link.href = `#${made.id}`;
  made.appendChild(element("p", "said")).append(element("span", "speaker", utterance.speaker), text, link);
  if (utterance.nodes.length) utterance.tree = made.appendChild(element("div", "tree"));
  for (const problem of utterance.problems ?? []) made.append(element("pre", "problem", problem));
  return made;
}

function draw(utterance, width) {
  if (!utterance.tree || (utterance.width === width && utterance.isMatch === isMatch)) return;
  utterance.tree.replaceChildren(drawTree(utterance.nodes, width, isMatch));
  Object.assign(utterance, { width, isMatch });
}

const batches = new Map();
const nearWindow = new IntersectionObserver(
  (entries) => {
    for (const entry of entries.filter((entry) => entry.isIntersecting)) {
      for (const utterance of batches.get(entry.target) ?? []) draw(utterance, treeWidth);
    }
  },
  { rootMargin: "1500px 0px" },
);

function watch() {
  treeWidth = list.clientWidth - (matchMedia("(max-width: 40rem)").matches ? 0 : 48);
  nearWindow.disconnect();
  for (const section of batches.keys()) nearWindow.observe(section);
}

// Whole words, any case; * stands for any letters.
function wildcard(pattern) {
  const parts = pattern.split("*");
  return (text) => {
    text = text.toLowerCase().normalize();
    if (parts.length === 1) return text === pattern;
    let at = parts[0].length;
    for (const part of parts.slice(1, -1)) {
      at = text.indexOf(part, at);
      if (at < 0) return false;
      at += part.length;
    }
    return text.startsWith(parts[0]) && text.slice(at).endsWith(parts.at(-1));
  };
}

function filter() {
  const [speaker, wordClass, only] = ["speaker", "class", "only"].map((id) => $(id).value);
  const stem = $("stem").value.trim().toLowerCase().normalize();
  const fits = wildcard(stem);
  const hasStem = (node) => !stem || [node.stem, node.form, node.word, node.said].some((text) => text && fits(text));
  const hasClass = (node) => !wordClass || `${node.class}:`.startsWith(`${wordClass}:`);
  isMatch = (node) => Boolean(stem || wordClass) && hasStem(node) && hasClass(node);
  shown = utterances.filter(
    (u) =>
      (!speaker || u.speaker === speaker) &&
      (!only || MARKED[only][1](u)) &&
      (!(stem || wordClass) || u.nodes.some(isMatch) || (!wordClass && u.words?.some((word) => fits(word)))),
  );
  batches.clear();
  for (let start = 0; start < shown.length; start += BATCH) {
    const batch = shown.slice(start, start + BATCH);
    const section = element("section");
    section.style.containIntrinsicHeight = `auto ${batch.length * 170}px`;
    section.append(...batch.map(article));
    batches.set(section, batch);
  }
  list.replaceChildren(...batches.keys());
  const chosen = [speaker, stem && `“${stem}”`, wordClass, only && MARKED[only][0]].filter(Boolean);
  const all = `${utterances.length.toLocaleString("en")} utterance${utterances.length === 1 ? "" : "s"}`;
  $("count").value = chosen.length ? `${shown.length.toLocaleString("en")} of ${all}: ${chosen.join(", ")}` : all;
  watch();
  for (const utterance of shown.slice(0, BATCH)) draw(utterance, treeWidth);
}

function fillMenus() {
  for (const speaker of new Set(utterances.map((u) => u.speaker))) $("speaker").add(new Option(speaker));
  const classes = new Set(utterances.flatMap((u) => u.nodes.map((node) => node.class ?? "")));
  // "pro" takes in "pro:sub" and "pro:obj", even where no word is plain "pro".
  for (const name of [...classes]) classes.add(name.split(":")[0]);
  for (const name of [...classes].filter(Boolean).sort()) $("class").add(new Option(name));
  for (const [kind, [name, has]] of Object.entries(MARKED)) {
    const count = utterances.filter(has).length;
    if (count) $("only").add(new Option(`${name} (${count})`, kind));
    if (count && kind === "unknown") $("legend").append(element("span", kind, "unknown word"));
    if (count && kind === "differs") $("legend").append(element("span", kind, "differs from %trn or %grt, which is shown beneath"));
  }
  $("only").parentElement.hidden = $("only").length === 1;
}

function light(event) {
  for (const arc of list.querySelectorAll(".lit")) arc.classList.remove("lit");
  const node = event.target.closest("[data-node]");
  const arcs = node?.closest(".tree").querySelectorAll(`.arc[data-node="${node.dataset.node}"]`);
  for (const arc of arcs ?? []) arc.classList.add("lit");
}

fillMenus();
filter();
$("filters").addEventListener("input", () => {
  filter();
  const top = document.querySelector("header").getBoundingClientRect().bottom + scrollY;
  if (scrollY > top) scrollTo(0, top);
});
$("filters").addEventListener("submit", (event) => event.preventDefault());
list.addEventListener("mouseover", light);
addEventListener("resize", watch);
addEventListener("beforeprint", () => {
  nearWindow.disconnect();
  for (const utterance of shown) draw(utterance, PRINT_WIDTH);
});
addEventListener("afterprint", watch);
