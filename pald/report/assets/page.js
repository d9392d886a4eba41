
// The text around the network. It all goes in through text(), so none of it is ever markup.
const whole = d3.format(","), short = value => value.toPrecision(4);
const view = new View(document.getElementById("network"), p => p ? showPoint(p, false) : showNothing());

function facts(list, pairs) {
  for (const [term, value] of pairs) {
    const item = list.append("div");
    item.append("dt").text(term);
    item.append("dd").text(value);
  }
}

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
  details().append("p").attr("class", "hint").text("Click a point, or search for one, to see its depth and its neighbours. Drag to pan, and scroll to zoom.");
  view.highlight();
}

function showPoint(p, travel) {
  const neighbors = neighborsOf(p), panel = details(p.name), close = [p, ...neighbors.map(n => n.point)];
  facts(panel.append("dl"), [["Depth", short(p.depth)], ...partitions.map(by => [by.title, by.nameOf(p)]), ["Strong ties", whole(p.degree)]]);
  if (neighbors.length < p.degree) {
    panel.append("p").attr("class", "hint").text(`This page holds ${whole(neighbors.length)} of them. The command pald neighbors lists them all.`);
  }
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
  facts(panel.append("dl"), [["Points", whole(c.members.length)], ["Mean depth", short(c.depth)]]);
  table(panel, c.members, [{title: "Point", fill: pointLink}, {title: "Depth", text: p => short(p.depth)}], 100);
  view.highlight(c.members);
  travelTo(c.members);
}

function travelTo(some) {
  view.frame(some);
  view.canvas.scrollIntoView({block: "nearest"});
}

function showMatches(query) {
  const most = 30, box = d3.select("#matches").text(""), found = query ? search(query) : [];
  for (const p of found.slice(0, most)) pointLink(box, p);
  if (query && !found.length) box.append("p").attr("class", "hint").text("No name matches.");
  if (found.length > most) box.append("p").attr("class", "hint").text(`And ${whole(found.length - most)} more.`);
  return found;
}

function caption(by) {
  const drawn = data.drawn?.length ?? 0, weak = data.weak?.length ?? 0;
  return [
    `Strong ties are coloured by ${by.one}, and wider for more mutual cohesion.`,
    drawn < data.tieCount && `Only ${whole(drawn)} of ${whole(data.tieCount)} are drawn, favouring each point's strongest; click a point for its others.`,
    data.weakCount < 0 && "Weak ties are left out.",
    weak > 0 && (weak < data.weakCount ? `Grey lines are the strongest ${whole(weak)} of ${whole(data.weakCount)} weak ties.` : "Grey lines are weak ties."),
    by === partitions[0] && data.degree.includes(0) && "Grey points have no strong tie.",
    by.repeats && `Colours repeat among the smaller ${by.many}.`,
    "Names are shown where they fit; zoom in for more.",
  ].filter(Boolean).join(" ");
}

function showText() {
  document.title = data.title;
  d3.select("#title").text(data.title);
  d3.select("#notes").selectAll("p").data(data.notes ?? []).join("p").text(note => note);
  facts(d3.select("#summary"), [
    ["Points", whole(points.length)], ["Strong ties", whole(data.tieCount)], ...partitions.map(by => [by.heading, whole(by.parts.length)]),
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
  if (by.one === "cluster") {
    section.append("p").attr("class", "hint").text("Clusters divide the network of strong ties where it narrows. They are no part of PaLD's definition, as communities are.");
  }
  table(section.append("div").attr("id", by.many), by.parts, [
    {title: by.title, fill: (cell, c) => {
      cell.append("span").attr("class", "swatch").style("background", c.color);
      link(cell, c.name, () => showPart(by, c));
    }},
    {title: "Points", text: c => whole(c.members.length)},
    {title: "Ties a point", text: c => c.ties.toFixed(1)},
    {title: "Mean depth", text: c => short(c.depth)},
    {title: "Deepest points", fill: (cell, c) => c.members.slice(0, 5).forEach(p => pointLink(cell, p))},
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
  view.frame(points);
});
showText();
colorBy(partitions[data.coloring]);
d3.sort(partitions, by => by !== partitions[data.coloring]).forEach(showTable);
showNothing();
