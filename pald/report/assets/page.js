
// The text around the network. It all goes in through text(), so none of it is ever markup.
const whole = d3.format(","), short = value => value.toPrecision(4);
const tiesTitle = data.estimate ? "Listed ties" : "Strong ties", partial = points.length < data.pointCount;
const view = new View(document.getElementById("network"), p => p ? showPoint(p, false) : showNothing());

function facts(list, pairs) {
  for (const [term, value] of pairs) {
    const item = list.append("div");
    item.append("dt").text(term);
    item.append("dd").text(value);
  }
}

function hint(parent, text) { parent.append("p").attr("class", "hint").text(text); }

function link(parent, text, action) {
  parent.append("button").attr("class", "link").attr("title", text).text(text).on("click", action);
}

function pointLink(parent, p) { link(parent, p.name, () => showPoint(p, true)); }

// Columns are {title, text} for numbers, or {title, fill}. Long tables grow on request.
function table(parent, rows, columns, step) {
  const element = parent.append("table");
  element.append("thead").append("tr").selectAll("th").data(columns).join("th").classed("number", c => c.text).text(c => c.title);
  const body = element.append("tbody"), more = parent.append("button").attr("class", "more");
  let shown = 0;
  const grow = () => {
    for (const row of rows.slice(shown, shown += Math.max(step, 3 * shown))) {
      const line = body.append("tr");
      for (const c of columns) {
        if (c.text) line.append("td").attr("class", "number").text(c.text(row));
        else c.fill(line.append("td"), row);
      }
    }
    if (shown >= rows.length) more.remove();
    else more.text(`Show more (${whole(rows.length - shown)} left)`);
  };
  more.on("click", grow);
  grow();
}

function details(title) {
  const panel = d3.select("#details").text("").property("scrollTop", 0);
  if (title !== undefined) panel.append("h2").text(title);
  return panel;
}

function showNothing() {
  const panel = details();
  hint(panel, `Click a point, or search for one, to see ${data.depth ? "its depth and " : ""}its neighbours. Drag to pan, and scroll to zoom.`);
  if (partial) hint(panel, `This page holds ${whole(points.length)} of the points: the sample, its strongest neighbours, and those that the tables name.`);
  else if (data.sample) hint(panel, "The search finds every point, also outside the sample.");
  view.highlight();
}

function showPoint(p, travel) {
  const neighbors = neighborsOf(p), panel = details(p.name), close = [p, ...neighbors.map(n => n.point)];
  facts(panel.append("dl"), [...data.depth ? [["Depth", short(p.depth)]] : [], ...partitions.map(by => [by.title, by.nameOf(p)]), [tiesTitle, whole(p.degree)]]);
  if (neighbors.length < p.degree) hint(panel, `This page holds ${whole(neighbors.length)} of them. The command pald neighbors lists them all.`);
  if (!p.placed) hint(panel, "It has no place in the picture, since no ties lead from it to the sample.");
  if (neighbors.length) {
    table(panel, neighbors, [
      {title: "Neighbour", fill: (cell, n) => pointLink(cell, n.point)},
      {title: "Mutual cohesion", text: n => short(n.cohesion)},
    ], 100);
  }
  view.highlight(close, p, neighbors);
  if (travel) travelTo(close);
}

function showPart(by, c) {
  const panel = details(`${by.title} ${c.name}`);
  facts(panel.append("dl"), [["Points", whole(c.size)], ...data.depth ? [["Mean depth", short(c.depth)]] : []]);
  if (c.members.length < c.size) hint(panel, `This page holds ${whole(c.members.length)} of them.`);
  if (!c.members.some(p => p.placed)) hint(panel, "None has a place in the picture, since no ties lead from them to the sample.");
  const standing = data.depth ? {title: "Depth", text: p => short(p.depth)} : {title: tiesTitle, text: p => whole(p.degree)};
  table(panel, c.members, [{title: "Point", fill: pointLink}, standing], 100);
  // A small part may have few points in the sample, or none.
  const lit = c.members.length <= 200 ? c.members : c.members.filter((p, i) => p.drawn || i < 5);
  view.highlight(lit);
  travelTo(lit);
}

function travelTo(some) {
  view.frame(some);
  view.canvas.scrollIntoView({block: "nearest"});
}

function showMatches(query) {
  const most = 30, box = d3.select("#matches").text(""), found = query ? search(query) : [];
  for (const p of found.slice(0, most)) pointLink(box, p);
  if (query && !found.length) hint(box, "No name matches.");
  if (found.length > most) hint(box, `And ${whole(found.length - most)} more.`);
  if (query && partial && found[0]?.name !== query) hint(box, `Only the ${whole(points.length)} points in this page were searched. The command pald neighbors finds any.`);
  return found;
}

function caption(by) {
  const drawn = data.drawn?.length ?? 0, weak = data.weak?.length ?? 0;
  return [
    data.sample && `A sample of ${whole(data.sample.length)} points is drawn, coloured by ${by.one}.`,
    data.toppedUp && "Small groups have more than their share of it.",
    data.sample && "Each stands for the points closest to it in the network, and lines join the sets that are most strongly tied; click a point for its own ties.",
    !data.sample && `Strong ties are coloured by ${by.one}, and wider for more mutual cohesion.`,
    !data.sample && drawn < data.tieCount && `Only ${whole(drawn)} of ${whole(data.tieCount)} are drawn, favouring each point's strongest; click a point for its others.`,
    data.weakCount < 0 && "Weak ties are left out.",
    weak > 0 && (weak < data.weakCount ? `Grey lines are the strongest ${whole(weak)} of ${whole(data.weakCount)} weak ties${data.sample ? " within the sample" : ""}.` : "Grey lines are weak ties."),
    by === partitions[0] && data.degree.includes(0) && "Grey points have no strong tie.",
    by.repeats && `Colours repeat among the smaller ${by.many}.`,
    "Names are shown where they fit; zoom in for more.",
  ].filter(Boolean).join(" ");
}

function showText() {
  document.title = data.title;
  d3.select("#title").text(data.title);
  d3.select("#notes").selectAll("p").data(data.notes ?? []).join("p").text(note => note);
  if (data.estimate) {
    const {text, listSize, seed} = data.estimate;
    d3.select("#estimate").property("hidden", false).text(`This is ${text} (list size ${whole(listSize)}, seed ${seed}). It lists only each point's strongest ties.`);
  }
  facts(d3.select("#summary"), [
    ["Points", whole(data.pointCount)], [tiesTitle, whole(data.tieCount)], ...partitions.map(by => [by.heading, whole(by.count)]),
    ["Isolated points", whole(data.isolated)], ["Threshold", short(data.threshold)],
  ]);
  d3.select("#version").text(data.version && `Made by ${data.version}`);
  d3.select("#command").text(data.command);
  d3.select("#licence").text(data.licence);
}

function colorBy(by) {
  for (const p of points) p.color = by.colorOf(p);
  d3.select("#caption").text(caption(by));
  view.redraw();
}

function showTable(by) {
  const section = d3.select("main").append("section");
  section.append("h2").text(by.heading);
  if (by.one === "cluster") hint(section, "Clusters divide the network of strong ties where it narrows. They are no part of PaLD's definition, as communities are.");
  if (by.parts.length < by.count) {
    const rest = data.pointCount - d3.sum(by.parts, c => c.size);
    hint(section, `The table has the ${whole(by.parts.length)} largest of ${whole(by.count)}. The others hold ${whole(rest)} of the points, at most ${whole(by.parts.at(-1).size)} each.`);
  }
  table(section.append("div").attr("id", by.many), by.parts, [
    {title: by.title, fill: (cell, c) => {
      cell.append("span").attr("class", "swatch").style("background", c.color);
      link(cell, c.name, () => showPart(by, c));
    }},
    {title: "Points", text: c => whole(c.size)},
    {title: data.estimate ? "Listed ties a point" : "Ties a point", text: c => c.ties.toFixed(1)},
    ...data.depth ? [{title: "Mean depth", text: c => short(c.depth)}] : [],
    {title: data.depth ? "Deepest points" : "Most tied points", fill: (cell, c) => c.members.slice(0, 5).forEach(p => pointLink(cell, p))},
  ], 25);
}

d3.select("#coloring").property("hidden", partitions.length < 2)
  .on("change", event => colorBy(partitions[event.target.selectedIndex]))
  .selectAll("option").data(partitions).join("option").text(by => `Colour by ${by.one}`).property("selected", (_, i) => i === data.coloring);
d3.select("#search")
  .on("input", event => showMatches(event.target.value.trim()))
  .on("keydown", event => {
    const [first] = event.key === "Enter" ? showMatches(event.target.value.trim()) : [];
    if (first) showPoint(first, true);
  });
d3.select("#zoom-in").on("click", () => view.scaleBy(1.6));
d3.select("#zoom-out").on("click", () => view.scaleBy(1 / 1.6));
d3.select("#reset").on("click", () => {
  showNothing();
  view.frame(drawnPoints);
});
showText();
colorBy(partitions[data.coloring]);
d3.sort(partitions, by => by !== partitions[data.coloring]).forEach(showTable);
showNothing();
