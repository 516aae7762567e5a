// Follows each .explorer, on the web and in Jupyter, and turns it into
// a figure with sliders. All numbers come from book/figures/explorer.py.
"use strict";

(() => {
  const MARGIN = { left: 64, right: 20, top: 10, bottom: 40 };
  const HEIGHT = 240;
  const NUMBER = /-?[\d.]+/g;
  const STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
  const shown = (value) => String(value).replace("-", "−");

  function add(parent, tag, attributes = {}, text = "") {
    const inSvg = tag === "svg" || parent instanceof SVGElement;
    const element = inSvg
      ? document.createElementNS("http://www.w3.org/2000/svg", tag)
      : document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.textContent = text;
    return parent.appendChild(element);
  }

  function range(data, states, panel, coordinate) {
    let [low, high] = [0, 0];
    for (const state of states) {
      state.curves.forEach((curve, i) => {
        if (data.lines[i].panel !== panel) return;
        low = Math.min(low, ...curve[coordinate]);
        high = Math.max(high, ...curve[coordinate]);
      });
    }
    const pad = coordinate * 0.04 * (high - low);
    return [low - pad, high + pad];
  }

  // From a to b by the share t. Where the two differ in shape, as a row of loads may, the nearer one.
  function blend(a, b, t) {
    const nearer = t < 0.5 ? a : b;
    if (typeof a === "number") return a + t * (b - a);
    if (typeof a === "string") {
      const [from, to] = [a, b].map((path) => path.match(NUMBER) ?? []);
      if (from.length !== to.length) return nearer;
      let i = 0;
      return a.replace(NUMBER, () => blend(+from[i], +to[i++], t).toFixed(1));
    }
    if (Array.isArray(a)) return a.length === b.length ? a.map((part, i) => blend(part, b[i], t)) : nearer;
    return Object.fromEntries(Object.keys(a).map((key) => [key, blend(a[key], b[key], t)]));
  }

  // The entry at a position that may lie between two stops.
  function between(position, entryAt) {
    const stop = Math.floor(position);
    return stop === position ? entryAt(stop) : blend(entryAt(stop), entryAt(stop + 1), position - stop);
  }

  // The states are a grid, in which the last slider runs fastest.
  function stateAt(data, positions, slider = 0, index = 0) {
    if (slider === positions.length) return data.states[index];
    const stops = data.sliders[slider].values.length;
    return between(positions[slider], (stop) => stateAt(data, positions, slider + 1, index * stops + stop));
  }

  function ticks([low, high]) {
    const power = 10 ** Math.floor(Math.log10((high - low) / 5));
    const step = [1, 2, 5, 10].map((m) => m * power).find((s) => (high - low) / s <= 6);
    const values = [];
    for (let i = Math.ceil(low / step); i * step <= high; i++) values.push(+(i * step).toPrecision(8));
    return values;
  }

  function stroke(line) {
    const dashes = line.dashes.map((length) => 2 * length).join(" ");
    return { fill: "none", stroke: line.colour, "stroke-width": 2, "stroke-dasharray": dashes };
  }

  function drawPanel(svg, data, index, state) {
    const panel = data.panels[index];
    const width = svg.getBoundingClientRect().width;
    const first = stateAt(data, data.sliders.map((slider) => slider.start));
    const held = panel.grows ? [first, state] : data.states;
    const [xs, ys] = [range(data, held, index, 0), range(data, held, index, 1)];
    const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, HEIGHT - MARGIN.bottom];
    const map = ([low, high], from, to) => (v) => from + ((v - low) / (high - low)) * (to - from);
    const x = map(xs, left, right);
    const y = panel.down ? map(ys, top, bottom) : map(ys, bottom, top);

    svg.replaceChildren();
    for (const v of ticks(xs)) {
      add(svg, "line", { x1: x(v), x2: x(v), y1: top, y2: bottom, class: "rule" });
      add(svg, "text", { x: x(v), y: bottom + 15, "text-anchor": "middle" }, shown(v));
    }
    for (const v of ticks(ys)) {
      add(svg, "line", { x1: left, x2: right, y1: y(v), y2: y(v), class: v ? "rule" : "zero" });
      add(svg, "text", { x: left - 5, y: y(v) + 4, "text-anchor": "end" }, shown(Math.abs(v) < 1e5 ? v : v.toExponential().replace("+", "")));
    }
    add(svg, "text", { x: (left + right) / 2, y: HEIGHT - 6, "text-anchor": "middle" }, panel.x);
    const upright = `translate(12 ${(top + bottom) / 2}) rotate(-90)`;
    add(svg, "text", { transform: upright, "text-anchor": "middle" }, panel.y);

    state.curves.forEach(([px, py], i) => {
      const line = data.lines[i];
      if (line.panel !== index) return;
      if (px.length === 1) add(svg, "circle", { cx: x(px[0]), cy: y(py[0]), r: 5, fill: line.colour });
      else add(svg, "polyline", { points: px.map((v, k) => `${x(v)},${y(py[k])}`).join(" "), ...stroke(line) });
    });
  }

  function drawLegend(root, data) {
    const legend = add(root, "div", { class: "explorer-legend" });
    data.lines.forEach((line, i) => {
      if (!line.label || data.lines.findIndex((other) => other.label === line.label) !== i) return;
      const item = add(legend, "span");
      const sample = add(item, "svg", { width: 34, height: 10, "aria-hidden": true });
      if (data.states[0].curves[i][0].length === 1) add(sample, "circle", { cx: 24, cy: 5, r: 4, fill: line.colour });
      else add(sample, "line", { x1: 0, x2: 30, y1: 5, y2: 5, ...stroke(line) });
      item.append(line.label);
    });
  }

  function start(root) {
    const data = JSON.parse(root.querySelector("script").textContent);
    root.querySelector("img").remove();
    const scene = add(root, "svg", { class: "explorer-scene", viewBox: data.box, "aria-hidden": true });
    const paths = data.strokes.map(([colour, width]) => add(scene, "path", { stroke: colour, "stroke-width": 1.4 * width }));
    const plots = add(root, "div", { class: "explorer-plots", role: "img", "aria-label": data.description });
    const svgs = data.panels.map(() => add(plots, "svg", { height: HEIGHT }));
    drawLegend(root, data);

    const controls = data.sliders.map((slider) => {
      const label = add(root, "label");
      add(label, "span", {}, slider.label);
      const last = slider.values.length - 1;
      const input = add(label, "input", { type: "range", min: 0, max: last, step: "any", value: slider.start });
      const moveTo = (stop) => {
        input.value = stop;
        update();
      };
      // It follows the pointer smoothly, and comes to rest on a state that was calculated.
      input.addEventListener("input", update);
      input.addEventListener("change", () => moveTo(Math.round(input.valueAsNumber)));
      input.addEventListener("keydown", (event) => {
        event.stopPropagation(); // arrows turn the page
        if (!(event.key in STEPS)) return;
        event.preventDefault();
        moveTo(Math.round(input.valueAsNumber) + STEPS[event.key]);
      });
      return { slider, input, value: add(label, "b") };
    });
    const list = add(root, "div", { class: "explorer-readings" });
    const readings = data.readings.map((name) => add(add(list, "div", {}, `${name} `), "output"));

    function update() {
      const positions = controls.map(({ input }) => input.valueAsNumber);
      const calculated = positions.every(Number.isInteger);
      const written = (number) => (calculated ? shown(number) : `≈ ${shown(+number.toPrecision(2))}`);
      for (const { slider, input, value } of controls) {
        const number = between(input.valueAsNumber, (stop) => slider.values[stop]);
        value.textContent = shown(+number.toPrecision(4));
        input.setAttribute("aria-valuetext", value.textContent);
      }
      const state = stateAt(data, positions);
      paths.forEach((path, i) => path.setAttribute("d", state.paths[i]));
      svgs.forEach((svg, i) => drawPanel(svg, data, i, state));
      readings.forEach((output, i) => (output.textContent = written(state.readings[i])));
    }
    new ResizeObserver(update).observe(plots);
    update();
  }

  document.querySelectorAll(".explorer:has(> img)").forEach(start);
})();
