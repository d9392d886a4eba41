
// The network on a canvas. Points lie in the unit square, and d3.zoom maps that to pixels.
class View {
  constructor(canvas, onClick) {
    this.canvas = canvas;
    this.pen = canvas.getContext("2d");
    this.tree = d3.quadtree(drawnPoints, p => p.x, p => p.y);
    this.spacing = this.typicalSpacing();
    this.transform = d3.zoomIdentity;
    this.zoom = d3.zoom().clickDistance(4).on("zoom", event => {
      this.transform = event.transform;
      this.redraw();
    });
    d3.select(canvas).call(this.zoom)
      .on("click", event => onClick(this.pointAt(event)))
      .on("pointermove", event => {
        const p = this.pointAt(event);
        canvas.classList.toggle("over", Boolean(p));
        canvas.title = p ? p.name : "";
      });
    this.highlight();
    new ResizeObserver(() => this.resize()).observe(canvas);
  }

  typicalSpacing() {
    const sample = drawnPoints.filter((_, i) => i % Math.ceil(drawnPoints.length / 200) === 0);
    return d3.median(sample, p => d3.min(drawnPoints, q => Math.hypot(p.x - q.x, p.y - q.y) || undefined)) ?? 1;
  }

  resize() {
    const {clientWidth: width, clientHeight: height} = this.canvas, first = !this.width;
    if (!width || !height) return;
    const centre = first ? null : this.transform.invert([this.width / 2, this.height / 2]);
    Object.assign(this, {width, height});
    this.canvas.width = Math.round(width * devicePixelRatio);
    this.canvas.height = Math.round(height * devicePixelRatio);
    this.zoom.scaleExtent([40, Math.max(5000, 500 / this.spacing)]);
    if (first) this.frame(drawnPoints, 0);
    else this.zoom.translateTo(d3.select(this.canvas), ...centre);
    this.draw(); // at once, since resizing has cleared the canvas
  }

  // Shows the given points as large as is useful.
  frame(some, duration = 400) {
    some = some.filter(p => p.placed);
    if (!some.length) return;
    const [left, right] = d3.extent(some, p => p.x), [top, bottom] = d3.extent(some, p => p.y);
    const k = Math.min((this.width * 0.86 - 30) / (right - left), (this.height - 60) / (bottom - top), 90 / this.spacing);
    const target = d3.zoomIdentity.translate(this.width / 2, this.height / 2).scale(k).translate(-(left + right) / 2, -(top + bottom) / 2);
    const canvas = d3.select(this.canvas), still = !duration || matchMedia("(prefers-reduced-motion)").matches;
    (still ? canvas : canvas.transition().duration(duration)).call(this.zoom.transform, target);
  }

  scaleBy(factor) { this.zoom.scaleBy(d3.select(this.canvas), factor); }

  get radius() { return Math.max(1.3, Math.min(6, 0.3 * this.spacing * this.transform.k)); }

  pointAt(event) {
    const [x, y] = this.transform.invert(d3.pointer(event)), reach = (this.radius + 6) / this.transform.k, away = p => Math.hypot(p.x - x, p.y - y);
    return d3.least([this.tree.find(x, y, reach), ...this.guests].filter(p => p && away(p) <= reach), away);
  }

  // Fades all but some points, and draws the ties of the chosen one, if any. Those outside the sample join it for the while.
  highlight(some = null, chosen = null, neighbors = []) {
    const placed = some?.filter(p => p.placed);
    Object.assign(this, {
      lit: placed && new Set(placed), guests: placed?.filter(p => !p.drawn) ?? [], chosen, neighbors: neighbors.filter(n => chosen.placed && n.point.placed),
    });
    this.redraw();
  }

  redraw() {
    if (this.width) this.pending ??= requestAnimationFrame(() => this.draw());
  }

  draw() {
    cancelAnimationFrame(this.pending);
    this.pending = null;
    const {pen, transform, radius, lit, chosen} = this;
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, this.width, this.height);
    for (const p of [...drawnPoints, ...this.guests]) [p.left, p.top] = transform.apply([p.x, p.y]);
    const opacity = Math.max(0.45, Math.min(0.8, 25 / Math.sqrt(data.drawn?.length ?? 1)));
    for (const [a, b, strength] of data.weak ?? []) {
      this.line(points[a], points[b], "#909090", (lit ? 0.3 : 1) * Math.min(0.6, 14 / Math.sqrt(data.weak.length)) * (0.2 + strength ** 2), 0.5);
    }
    for (const [a, b, strength] of data.drawn ?? []) {
      const p = points[a], q = points[b], faded = lit && (chosen || !lit.has(p));
      // The long ties of a large network cross everything, and would hide its local shape.
      const far = data.drawn.length > 1000 ? Math.min(Math.max(Math.hypot(p.x - q.x, p.y - q.y) / (6 * this.spacing), 1), 3) : 1;
      this.line(p, q, p.color === q.color ? p.color : "#909090", opacity / (faded ? 5 : 1) / far, this.widthOf(strength));
    }
    for (const n of this.neighbors) {
      this.line(chosen, n.point, chosen.color, Math.min(0.9, 6 / Math.sqrt(this.neighbors.length)), this.widthOf(n.cohesion / data.threshold));
    }
    const visible = (lit ? [...lit, ...byDegree.filter(p => !lit.has(p))] : byDegree)
      .filter(p => p.left > -radius && p.left < this.width + radius && p.top > -radius && p.top < this.height + radius);
    for (const p of visible.toReversed()) this.dot(p, p === chosen ? radius + 3 : radius, !lit || lit.has(p) ? 1 : 0.2);
    this.label(lit ? visible.filter(p => lit.has(p)) : visible);
    document.body.dataset.ready ??= "yes";
  }

  // Without a GPU, lines wider than a pixel are many times slower, so a large network has none until it is zoomed.
  widthOf(strength) {
    const width = this.radius * Math.min(0.45 * strength - 0.25, 0.9);
    return this.radius < 5 && data.drawn.length > 5000 ? Math.min(width, 1 / devicePixelRatio) : width;
  }

  line(p, q, color, opacity, width) {
    if (Math.max(p.left, q.left) < 0 || Math.min(p.left, q.left) > this.width) return;
    if (Math.max(p.top, q.top) < 0 || Math.min(p.top, q.top) > this.height) return;
    const {pen} = this;
    pen.strokeStyle = color;
    pen.globalAlpha = opacity;
    pen.lineWidth = width;
    pen.beginPath();
    pen.moveTo(p.left, p.top);
    pen.lineTo(q.left, q.top);
    pen.stroke();
  }

  dot(p, radius, opacity) {
    const {pen} = this;
    pen.fillStyle = p.color;
    pen.globalAlpha = opacity;
    pen.beginPath();
    pen.arc(p.left, p.top, radius, 0, 2 * Math.PI);
    pen.fill();
    if (radius < 3) return;
    pen.strokeStyle = "#222";
    pen.lineWidth = p === this.chosen ? 2.5 : 0.7;
    pen.stroke();
  }

  // Names the points, in order, where a name covers no other name and none of these points.
  label(some) {
    const {pen, radius} = this, taken = new Room();
    if (radius < 2.5 && !this.lit) return;
    Object.assign(pen, {font: "12px system-ui, sans-serif", textBaseline: "middle", globalAlpha: 1, lineWidth: 3, lineJoin: "round", strokeStyle: "#fff", fillStyle: "#222"});
    for (const p of some) taken.add(p.left - radius, p.top - radius, 2 * radius, 2 * radius);
    for (const p of some.slice(0, 1500)) {
      const text = p.short ??= shorten(p.name), width = p.width ??= pen.measureText(text).width;
      const gap = radius + (p === this.chosen ? 7 : 4);
      const places = [[gap, 0], [-gap - width, 0], [-width / 2, -gap - 6], [-width / 2, gap + 6]].map(([x, y]) => [p.left + x, p.top + y]);
      const place = places.find(([x, y]) => x > 0 && x + width < this.width && taken.isFree(x, y - 6, width, 12)) ?? (p === this.chosen && places[0]);
      if (!place) continue;
      taken.add(place[0] - 2, place[1] - 6, width + 4, 12);
      pen.strokeText(text, ...place);
      pen.fillText(text, ...place);
    }
  }
}

function shorten(name) {
  const letters = [...name];
  return letters.length > 32 ? letters.slice(0, 20).join("") + "…" + letters.slice(-10).join("") : name;
}

// The parts of the canvas that are taken, in squares of 3 pixels.
class Room {
  cells = new Set();

  every(x, y, width, height, test) {
    for (let row = Math.floor(y / 3); row < (y + height) / 3; row++) {
      for (let column = Math.floor(x / 3); column < (x + width) / 3; column++) {
        if (!test(row * 8192 + column)) return false;
      }
    }
    return true;
  }

  add(...box) { this.every(...box, cell => this.cells.add(cell)); }

  isFree(...box) { return this.every(...box, cell => !this.cells.has(cell)); }
}
