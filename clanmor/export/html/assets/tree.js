"use strict";

// Draws one utterance as rows of SVG. A long one wraps like text; an arc between two rows
// runs, dashed, to the edge of each.

const SVG = "http://www.w3.org/2000/svg";
const FONTS = { form: "600 15px", label: "600 10px", small: "12px" };
const LINE = 15; // between the lines under a word
const LEVEL = 17; // between one arc and the next above it
const GAP = 8; // between words
const EDGE = 76; // kept free at the end of a wrapped row, for the labels of arcs that leave it
const SQUEEZE = 1.18;
const LONGEST = 40; // characters of a line under a word; the tooltip has the rest

const ruler = document.createElement("canvas").getContext("2d");
const family = getComputedStyle(document.body).fontFamily;
const widths = new Map();

function measure(text, style) {
  const font = FONTS[style] ?? FONTS.small;
  const key = `${font} ${text}`;
  if (!widths.has(key)) {
    ruler.font = `${font} ${family}`;
    widths.set(key, ruler.measureText(text).width);
  }
  return widths.get(key);
}

function shape(parent, name, attributes, text) {
  const element = document.createElementNS(SVG, name);
  for (const key in attributes) element.setAttribute(key, attributes[key]);
  if (text) element.textContent = text;
  parent.append(element);
  return element;
}

function shorten(text, longest = LONGEST) {
  const letters = [...text];
  return letters.length > longest ? `${letters.slice(0, longest - 1).join("")}…` : text;
}

function linesUnder(node) {
  const lines = [
    ["form", node.form],
    ["class", node.class],
    ["stem", node.stem && (node.prefixes ?? "") + node.stem + (node.affixes ?? "")],
    ["aside", node.gloss && `‘${shorten(node.gloss, 16)}’`],
    ["aside", node.said && `said: ${node.said}`],
    ...(node.alternatives ?? []).map((reading) => ["aside", `or ${reading}`]),
    ["gold", node.goldItem],
    ["gold", node.goldArc],
  ];
  return lines.filter(([, text]) => text).map(([style, text]) => [style, shorten(text)]);
}

// Gives each word a row and an x, far enough from the words it is linked to for the labels.
function place(nodes, width) {
  const words = nodes.map((node, index) => {
    const lines = linesUnder(node);
    const widest = Math.max(0, ...lines.map(([style, text]) => measure(text, style)));
    const rootLabel = node.head === 0 ? measure(node.relation, "label") : 0;
    return { node, index, lines, half: Math.max(widest, rootLabel, 14) / 2 + 5, earlier: [] };
  });
  const arcs = words
    .filter((word) => word.node.head !== undefined)
    .map((dependent) => ({ dependent, head: words[dependent.node.head - 1] }));
  for (const { dependent, head } of arcs) {
    if (!head || head === dependent) continue;
    const [left, right] = head.index < dependent.index ? [head, dependent] : [dependent, head];
    right.earlier.push([left, measure(dependent.node.relation, "label") + 30]);
  }
  const position = (word, row, before) => {
    const room = word.earlier.map(([left, span]) => (left.row === row ? left.x : 0) + span);
    return Math.max(before ? before.x + before.half + GAP + word.half : word.half, ...room);
  };
  const rows = [[]];
  for (const word of words) {
    let row = rows.at(-1);
    word.x = position(word, row, row.at(-1));
    const limit = word === words.at(-1) ? width : width - EDGE + word.half / 2;
    if (row.length && word.x + word.half > limit) {
      rows.push((row = []));
      word.x = position(word, row);
    }
    word.row = row;
    row.push(word);
  }
  return { rows, arcs };
}

// The part of each arc that lies in each row. `from` and `to` are null off the row's edge.
function segmentsByRow({ rows, arcs }) {
  const segments = new Map(rows.map((row) => [row, []]));
  for (const arc of arcs) {
    const { dependent, head } = arc;
    if (!head || head === dependent) {
      segments.get(dependent.row).push({ arc, from: dependent, to: dependent });
    } else if (head.row === dependent.row) {
      const [from, to] = head.index < dependent.index ? [head, dependent] : [dependent, head];
      segments.get(head.row).push({ arc, from, to });
    } else {
      const [from, to] = head.index < dependent.index ? [head, dependent] : [dependent, head];
      segments.get(from.row).push({ arc, from, to: null });
      segments.get(to.row).push({ arc, from: null, to });
    }
  }
  return segments;
}

// Short arcs lie low. Returns the highest level in use.
function stack(segments, row) {
  const first = row[0].index;
  const skyline = new Array(row.length + 1).fill(0);
  const gaps = ({ from, to }) => [from ? from.index - first + 1 : 0, to ? to.index - first + 1 : row.length + 1];
  const length = (segment) => gaps(segment)[1] - gaps(segment)[0];
  const reach = ({ arc }) => Math.abs(arc.dependent.index - (arc.head?.index ?? 0));
  segments.sort((a, b) => length(a) - length(b) || reach(a) - reach(b));
  for (const segment of segments.filter(length)) {
    segment.level = Math.max(...skyline.slice(...gaps(segment))) + 1;
    skyline.fill(segment.level, ...gaps(segment));
  }
  for (const root of segments.filter((segment) => !length(segment))) {
    const gap = root.from.index - first;
    root.level = Math.max(skyline[gap], skyline[gap + 1]) + 1;
  }
  return Math.max(0, ...segments.map((segment) => segment.level));
}

// Spreads the ends of the arcs over each word, the highest in the middle, so that none cross.
function spread(segments, row) {
  for (const word of row) {
    const ends = [
      ...segments.filter((s) => s.to === word && s.from !== word).map((s) => [s, "x2"]),
      ...segments.filter((s) => s.to === word && s.from === word).map((s) => [s, "x1"]),
      ...segments.filter((s) => s.from === word && s.to !== word).map((s) => [s, "x1"]).reverse(),
    ];
    const step = Math.min(6, Math.min(2 * word.half - 6, 24) / Math.max(1, ends.length - 1));
    ends.forEach(([segment, end], i) => (segment[end] = word.x + (i - (ends.length - 1) / 2) * step));
  }
}

function drawArc(svg, { arc, from, to, level, x1 = 0, x2 }, base, edge, isMatch) {
  const { node, index } = arc.dependent;
  const kinds = ["arc", node.mark && "mark", node.goldArc && "differs", !(from && to) && "split"];
  if (isMatch.byRelation && isMatch(node)) kinds.push("match");
  const group = shape(svg, "g", { class: kinds.filter(Boolean).join(" "), "data-node": index });
  const y = base - level * LEVEL - 2;
  let middle = x1;
  if (from === to) {
    shape(group, "path", { class: "line", d: `M${x1} ${y}V${base - 3}` });
  } else {
    x2 ??= edge;
    middle = (x1 + x2) / 2;
    const rise = from ? `M${x1} ${base - 2}V${y + 7}q0 -7 7 -7` : `M${x1} ${y}`;
    const fall = to ? `H${x2 - 7}q7 0 7 7V${base - 2}` : `H${x2}`;
    shape(group, "path", { class: "line", d: rise + fall });
  }
  if (from === arc.dependent || to === arc.dependent) {
    shape(group, "path", { class: "tip", d: `M${from === arc.dependent ? x1 : x2} ${base}l-3 -6h6z` });
  }
  const half = measure(node.relation, "label") / 2 + 2;
  shape(group, "rect", { x: middle - half, y: y - 6, width: 2 * half, height: 12, rx: 3 });
  shape(group, "text", { class: "label", x: middle, y: y + 3.5 }, node.relation);
  shape(group, "title", {}, `${node.form}: ${node.relation}${arc.head ? ` of ${arc.head.node.form}` : ""}`);
}

function drawWord(svg, { node, index, lines, x, half }, before, base, isMatch) {
  const kinds = ["mark", "unknown", "omitted"].filter((kind) => node[kind]);
  if (node.goldItem) kinds.push("differs");
  if (isMatch(node)) kinds.push("match");
  const group = shape(svg, "g", { class: ["word", ...kinds].join(" "), "data-node": index });
  const height = lines.length * LINE + 10;
  shape(group, "rect", { x: x - half, y: base + 2, width: 2 * half, height, rx: 4 });
  lines.forEach(([style, text], i) => {
    const y = base + 17 + i * LINE + (i ? 2 : 0);
    const hasAffixes = style === "stem" && node.affixes && text.endsWith(node.affixes);
    const split = text.length - (hasAffixes ? node.affixes.length : 0);
    const line = shape(group, "text", { class: style, x, y }, text.slice(0, split));
    if (split < text.length) shape(line, "tspan", { class: "affixes" }, text.slice(split));
  });
  shape(group, "title", {}, node.item ?? node.form);
  if (node.joined && before) {
    const left = before.x + measure(before.lines[0][1], "form") / 2 + 3;
    const right = x - measure(lines[0][1], "form") / 2 - 3;
    shape(svg, "path", { class: "tie", d: `M${left} ${base + 15}Q${(left + right) / 2} ${base + 24} ${right} ${base + 15}` });
  }
}

function drawTree(nodes, width, isMatch) {
  // A tree that nearly fits is shrunk a little rather than wrapped.
  const unwrapped = place(nodes, width * SQUEEZE);
  const layout = unwrapped.rows.length === 1 ? unwrapped : place(nodes, width);
  const drawing = document.createDocumentFragment();
  for (const [row, segments] of segmentsByRow(layout)) {
    const levels = stack(segments, row);
    spread(segments, row);
    const base = levels ? levels * LEVEL + 10 : 0;
    const last = row.at(-1);
    const edge = Math.ceil(last.x + (segments.some((s) => !s.to) ? Math.max(EDGE, last.half) : last.half));
    const height = base + Math.max(...row.map((word) => word.lines.length)) * LINE + 13;
    const svg = shape(drawing, "svg", { width: edge, height, viewBox: `0 0 ${edge} ${height}` });
    for (const segment of segments.reverse()) drawArc(svg, segment, base, edge, isMatch);
    row.forEach((word, i) => drawWord(svg, word, row[i - 1], base, isMatch));
  }
  return drawing;
}
