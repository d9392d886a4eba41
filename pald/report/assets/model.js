"use strict";

// The data that content.go wrote, and what follows from it.
const data = JSON.parse(document.getElementById("data").textContent);

// The points that the page holds. Of a large network those are not all, and fewer still are drawn.
const points = data.x.map((x, id) => ({
  id, x, y: data.y[id], placed: x >= 0, drawn: !data.sample, name: data.names ? data.names[id] : String((data.numbers?.[id] ?? id) + 1),
  depth: data.depth?.[id], degree: data.degree[id],
}));
for (const id of data.sample ?? []) points[id].drawn = true;

const drawnPoints = points.filter(p => p.drawn), byDegree = d3.sort(drawnPoints, p => -p.degree);
const byStanding = d3.sort(points, p => -(p.depth ?? p.degree));

// The communities, and then any clusters and labels. Each has the parts of its table from the largest, and each part
// its members from the deepest or, without depths, from the most tied.
const partitions = data.partitions.map(({one, many, repeats, count, parts, tabled, labels}) => {
  const capital = word => word[0].toUpperCase() + word.slice(1);
  const rows = parts.slice(0, tabled).map(part => ({ties: 0, depth: 0, ...part, members: []}));
  for (const p of byStanding) rows[labels[p.id]]?.members.push(p);
  return {
    one, many, repeats, count, title: capital(one), heading: capital(many), parts: rows,
    nameOf: p => parts[labels[p.id]].name, colorOf: p => parts[labels[p.id]].color,
  };
});

const ties = decodeTies();

function decodeTies() {
  const text = atob(data.ties), bytes = new Uint8Array(text.length), view = new DataView(bytes.buffer);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const count = d3.sum(data.later);
  const from = new Uint32Array(count), to = new Uint32Array(count), cohesion = new Float32Array(count);
  for (let a = 0, i = 0, at = 0; a < points.length; a++) {
    for (let left = data.later[a], b = a; left > 0; left--, i++, at += 4) {
      for (let shift = 0, more = true; more; shift += 7, at++) {
        b += (bytes[at] & 127) << shift;
        more = bytes[at] > 127;
      }
      from[i] = a;
      to[i] = b;
      cohesion[i] = view.getFloat32(at, true);
    }
  }
  return {count, from, to, cohesion};
}

// A scan of all ties takes milliseconds, where an index would delay the opening of the page.
function neighborsOf({id}) {
  const found = [], {count, from, to, cohesion} = ties;
  for (let i = 0; i < count; i++) {
    if (from[i] === id || to[i] === id) found.push({point: points[from[i] + to[i] - id], cohesion: cohesion[i]});
  }
  return d3.sort(found, n => -n.cohesion);
}

// Matches ignore case and accents. Whole names come first, and then beginnings.
function search(query) {
  const fold = text => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
  const wanted = fold(query);
  const found = points.filter(p => (p.folded ??= fold(p.name)).includes(wanted));
  return d3.sort(found, p => p.name === query ? 0 : p.folded === wanted ? 1 : p.folded.startsWith(wanted) ? 2 : 3);
}
