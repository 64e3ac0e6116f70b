"use strict";

// Lists the utterances and filters them. A tree is drawn only when it comes near the window.

const BATCH = 25; // utterances that the browser skips together while they are out of sight
const LISTED_AT_ONCE = 5000; // later utterances are listed only when they come near the window
const PRINT_WIDTH = 900; // before the style sheet shrinks a tree to the paper
const $ = (id) => document.getElementById(id);
const files = JSON.parse($("transcripts").textContent);
const utterances = files.flatMap((file, index) =>
  file.utterances.map((u) => Object.assign(u, { file, id: `${index ? `f${index + 1}` : ""}u${u.number}` })),
);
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
  made.id = utterance.id;
  const text = element("bdi", "text", utterance.text);
  const place = [files.length > 1 && utterance.file.name.split("/").at(-1), utterance.time, `line ${utterance.line}`];
  const link = element("a", "", place.filter(Boolean).join(" · "));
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
      if (!batches.has(entry.target)) continue;
      fill(entry.target);
      for (const utterance of batches.get(entry.target).batch) draw(utterance, treeWidth);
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

// The menu entries that find a word. "pro" takes in "pro:sub", and "PAST" both "-PAST" and "&PAST".
const withParent = (name, joiner) => (name ? [name, name.split(joiner)[0]] : []);
const affixesOf = (node) => [...(node.prefixes?.match(/[^#]+#/g) ?? []), ...(node.affixes?.match(/[-&][^-&]+/g) ?? [])];
const affixName = (affix) => affix.replace(/^[-&]/, "");
const ENTRIES = {
  class: (node) => node.class?.split(":").map((_, i, parts) => parts.slice(0, i + 1).join(":")) ?? [],
  affix: (node) => affixesOf(node).flatMap((affix) => [affix, affixName(affix)]),
  relation: (node) => withParent(node.relation, /[-:]/),
};

function filter() {
  const [file, speaker, only] = ["file", "speaker", "only"].map((id) => $(id).value);
  const menus = Object.keys(ENTRIES).map((id) => [ENTRIES[id], $(id).value]).filter(([, value]) => value);
  const stem = $("stem").value.trim().toLowerCase().normalize();
  const fits = wildcard(stem);
  const hasStem = (node) => !stem || [node.stem, node.form, node.word, node.said].some((text) => text && fits(text));
  const byWord = Boolean(stem || menus.length);
  isMatch = (node) => byWord && hasStem(node) && menus.every(([entries, value]) => entries(node).includes(value));
  isMatch.byRelation = Boolean($("relation").value);
  shown = utterances.filter(
    (u) =>
      (!file || u.file.name === file) &&
      (!speaker || u.speaker === speaker) &&
      (!only || MARKED[only][1](u)) &&
      (!byWord || u.nodes.some(isMatch) || (!menus.length && u.words?.some((word) => fits(word)))),
  );
  batches.clear();
  for (let start = 0; start < shown.length; start += BATCH) {
    const section = element("section");
    const batch = shown.slice(start, start + BATCH);
    section.style.containIntrinsicHeight = `auto ${batch.length * 170}px`;
    batches.set(section, { batch, before: shown[start - 1] });
    if (start < LISTED_AT_ONCE) fill(section);
    else section.style.minHeight = `${batch.length * 170}px`;
  }
  list.replaceChildren(...batches.keys());
  const chosen = [file, speaker, stem && `“${stem}”`, ...menus.map(([, value]) => value), only && MARKED[only][0]].filter(Boolean);
  const all = `${utterances.length.toLocaleString("en")} utterance${utterances.length === 1 ? "" : "s"}`;
  $("count").value = chosen.length ? `${shown.length.toLocaleString("en")} of ${all}: ${chosen.join(", ")}` : all;
  watch();
  for (const utterance of shown.slice(0, BATCH)) draw(utterance, treeWidth);
}

// Puts a batch's main lines into its section, with a heading where a new file begins.
function fill(section) {
  if (section.firstChild) return;
  let { batch, before } = batches.get(section);
  for (const utterance of batch) {
    if (files.length > 1 && utterance.file !== before?.file) {
      const heading = section.appendChild(element("h2"));
      heading.append(element("bdi", "", utterance.file.name), " ", element("span", "", utterance.file.about));
    }
    section.append(article((before = utterance)));
  }
  section.style.minHeight = "";
}

function goToLink() {
  const place = shown.findIndex((utterance) => `#${utterance.id}` === location.hash);
  if (place < 0) return;
  fill(list.children[Math.floor(place / BATCH)]);
  shown[place].article.scrollIntoView();
}

function fillMenus() {
  const found = { file: new Set(files.map((file) => file.name)), speaker: new Set(utterances.map((u) => u.speaker)) };
  const kinds = new Map(); // one word of each kind will do, and a corpus has few kinds
  for (const u of utterances) {
    for (const node of u.nodes) kinds.set(`${node.class} ${node.prefixes} ${node.affixes} ${node.relation}`, node);
  }
  for (const [id, entries] of Object.entries(ENTRIES)) {
    const names = new Set([...kinds.values()].flatMap(entries));
    // An affix needs its bare name only if it comes both ways.
    const isNeeded = (name) => id !== "affix" || /^[-&]|#$/.test(name) || (names.has(`-${name}`) && names.has(`&${name}`));
    const order = (a, b) => affixName(a).localeCompare(affixName(b), "en") || a.length - b.length;
    found[id] = new Set([...names].filter((name) => name && isNeeded(name)).sort(order));
  }
  for (const [id, names] of Object.entries(found)) {
    for (const name of names) $(id).add(new Option(name, name));
    $(id).parentElement.hidden = names.size < (id === "file" ? 2 : 1);
  }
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
goToLink();
$("filters").addEventListener("input", () => {
  filter();
  const top = document.querySelector("header").getBoundingClientRect().bottom + scrollY;
  if (scrollY > top) scrollTo(0, top);
});
$("filters").addEventListener("submit", (event) => event.preventDefault());
list.addEventListener("mouseover", light);
addEventListener("resize", watch);
addEventListener("hashchange", goToLink);
addEventListener("beforeprint", () => {
  nearWindow.disconnect();
  for (const section of batches.keys()) fill(section);
  for (const utterance of shown) draw(utterance, PRINT_WIDTH);
});
addEventListener("afterprint", watch);
