// A measure against age, with a line for each child.

const COLOURS = 8;
const ENOUGH_UTTERANCES = 50;
const MARGIN = { left: 34, right: 10, top: 10, bottom: 32 };

function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return made;
}

// The rows of each child and task, by age. Rows of nobody in particular are not joined.
function seriesOf(rows) {
  const groups = new Map();
  for (const row of [...rows].sort((a, b) => a.age_months - b.age_months)) {
    const who = row.child || row.group || "unnamed";
    const key = JSON.stringify([who, row.task, Boolean(row.child)]);
    const label = row.task ? `${who}, ${row.task}` : who;
    if (!groups.has(key)) groups.set(key, { label, joined: Boolean(row.child), rows: [] });
    groups.get(key).rows.push(row);
  }
  const series = [...groups.values()].sort((a, b) => b.joined - a.joined || a.label.localeCompare(b.label));
  series.forEach((one, number) => {
    const isRest = one.label === "unnamed" && series.length > 1;
    one.colour = isRest ? "series-rest" : `series-${number % COLOURS}`;
  });
  return series;
}

function ticks(low, high, steps, most) {
  const step = steps.find((size) => (high - low) / size <= most) ?? steps.at(-1);
  const first = Math.floor(low / step);
  const last = Math.max(Math.ceil(high / step), first + 1);
  return Array.from({ length: last - first + 1 }, (_, place) => Number(((first + place) * step).toPrecision(10)));
}

function axes(points, width, height, most) {
  const ages = points.map((point) => point.row.age_months);
  const extreme = (values, pick) => values.reduce((a, b) => pick(a, b));
  const top = extreme(points.map((point) => point.value), Math.max) || 1;
  const unit = 10 ** Math.floor(Math.log10(top / most));
  const [youngest, oldest] = [Math.floor(extreme(ages, Math.min)), Math.floor(extreme(ages, Math.max)) + 1];
  const xs = ticks(youngest, oldest, [1, 2, 3, 6, 12, 24, 60, 120, 240], most + 1)
    .filter((months) => youngest <= months && months <= oldest);
  const ys = ticks(0, top, [1, 2, 5, 10].map((size) => size * unit), most);
  const [left, right, floor] = [MARGIN.left, width - MARGIN.right, height - MARGIN.bottom];
  const x = (age) => left + ((age - youngest) / (oldest - youngest)) * (right - left);
  const y = (value) => floor - (value / ys.at(-1)) * (floor - MARGIN.top);
  const age = (months) => `${Math.floor(months / 12)};${String(months % 12).padStart(2, "0")}`;
  const shapes = [
    shape("path", { class: "grid", d: ys.map((value) => `M${left} ${y(value)}H${right}`).join("") }),
    shape("path", { class: "axis", d: `M${left} ${floor}H${right}` + xs.map((at) => `M${x(at)} ${floor}v4`).join("") }),
    ...ys.map((value) => shape("text", { class: "tick", x: left - 5, y: y(value) + 4 }, value)),
    ...xs.map((months) => shape("text", { x: x(months), y: floor + 16 }, age(months))),
    shape("text", { x: (left + right) / 2, y: height - 2 }, "age"),
  ];
  return { x, y, shapes };
}

// One path holds all the dots of a series: an element for each would make the page slow.
function seriesShapes({ colour, joined, points }, radius) {
  const dot = ({ x, y }) => `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
  const dots = (small) => points.filter(({ row }) => row.utterances < ENOUGH_UTTERANCES === small).map(dot).join("");
  const group = shape("g", { class: colour });
  if (joined) group.append(shape("path", { class: "line", d: "M" + points.map(({ x, y }) => `${x} ${y}`).join("L") }));
  group.append(shape("path", { class: "dots", d: dots(false) }), shape("path", { class: "dots small", d: dots(true) }));
  return group;
}

function chart(series, { column, title, decimals, valueOf, wide }) {
  const [width, height] = wide ? [580, 420] : [280, 190];
  const pointsOf = (rows) => rows.map((row) => ({ row, value: valueOf(row) })).filter(({ value }) => value !== null);
  const drawn = series.map((one) => ({ ...one, points: pointsOf(one.rows) })).filter((one) => one.points.length);
  const points = drawn.flatMap((one) => one.points);
  if (!points.length) return "";
  const { x, y, shapes } = axes(points, width, height, wide ? 9 : 5);
  for (const point of points) {
    point.x = Number(x(point.row.age_months).toFixed(1));
    point.y = Number(y(point.value).toFixed(1));
  }
  const crowded = points.length > 120;
  const radius = (crowded ? 1.2 : 2.5) + (wide ? 0.8 : 0);
  const svg = shape("svg", { viewBox: `0 0 ${width} ${height}`, class: crowded ? "crowded" : "", role: "img", "aria-label": `${title} against age` });
  svg.append(...shapes, ...drawn.reverse().map((one) => seriesShapes(one, radius)));
  followPointer(svg, points, column, (point) => `${title}: ${point.value.toFixed(decimals)}`);
  return element("figure", wide ? "wide" : "", element("h3", "", title), svg);
}

function followPointer(svg, points, column, describe) {
  const ring = shape("circle", { class: "ring", r: 5 });
  const tip = byId("tip");
  const nearest = (event) => {
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    const distance = (point) => Math.hypot(point.x - at.x, point.y - at.y);
    const best = points.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    return distance(best) < 14 ? best : null;
  };
  const show = (point, event) => {
    tip.hidden = !point;
    svg.classList.toggle("near", Boolean(point));
    if (!point) return ring.remove();
    const { file, name, speaker, age, task, utterances } = point.row;
    const who = [name || speaker, age, task, plural(utterances, "utterance")].filter(Boolean).join(", ");
    tip.textContent = `${file}\n${who}\n${describe(point)}`;
    tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - 300))}px`;
    tip.style.top = `${event.clientY + 14}px`;
    ring.setAttribute("cx", point.x);
    ring.setAttribute("cy", point.y);
    svg.append(ring);
  };
  svg.addEventListener("pointermove", (event) => show(nearest(event), event));
  svg.addEventListener("pointerleave", () => show(null));
  svg.addEventListener("click", (event) => {
    const row = nearest(event)?.row;
    if (row) showUtterances(row.fileNumber, row.sample, column);
  });
}

function drawCharts(rows) {
  const dated = rows.filter((row) => row.age_months !== null && row.tokens);
  const series = seriesOf(dated);
  const measures = STUDY.measures.map(([column, title, decimals], place) =>
    chart(series, { column, title, decimals, valueOf: (row) => row[column], wide: !place }),
  );
  const brown = STUDY.brown.map(([column, title]) => {
    const valueOf = (row) => (row[column] === null ? null : (100 * row[column]) / row.vocabulary_utterances);
    return chart(series, { column, title, decimals: 1, valueOf });
  });
  byId("charts").replaceChildren(...measures);
  byId("brown-charts").replaceChildren(...brown);
  byId("brown").hidden = !brown.some(Boolean);
  const named = series.length <= COLOURS ? series : [];
  byId("legend").replaceChildren(...named.map(({ colour, label }) => element("span", colour, label)));
  const undated = rows.filter((row) => row.age_months === null).length;
  byId("caption").textContent = [
    dated.length && `Each dot is a sample; an open one has fewer than ${ENOUGH_UTTERANCES} utterances.`,
    series.length > named.length && "Colours repeat: search for a name to see one child alone.",
    series.some((one) => !one.joined) && "A line joins the samples of one child, who needs a name in @Participants: CHI Ann Target_Child.",
    undated && `Not drawn, for lack of an age in @ID: ${plural(undated, "sample")}.`,
  ].filter(Boolean).join(" ");
}
