"use strict";

// The data that content.go wrote, and what follows from it.
const data = JSON.parse(document.getElementById("data").textContent);

const points = data.x.map((x, id) => ({
  id, x, y: data.y[id], name: data.names ? data.names[id] : String(id + 1),
  depth: data.depth[id], degree: data.degree[id], community: data.community[id], color: data.colors[data.community[id]],
}));

const byDegree = d3.sort(points, p => -p.degree);

const communities = d3.sort(
  d3.groups(byDegree, p => p.community).map(([id, members]) => ({
    id, members, color: data.colors[id], ties: d3.sum(members, p => p.degree) / 2, depth: d3.mean(members, p => p.depth),
  })),
  c => -c.members.length, c => c.id);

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
