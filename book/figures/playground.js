// A pin-ended strut under three point loads, solved by the shooting method of chapter 1.
// Units are kN and m.
"use strict";

(() => {
  const SPAN = 10;
  const EI = 10000;
  const PANELS = 20;
  const DX = SPAN / PANELS;
  const HEAVIEST = 40;
  const WIDEST_SWING = 100; // of the closing line's ordinate at midspan, in kN·m
  const [RED, BLUE, ORANGE, GREY, INK] = ["#d55e00", "#0072b2", "#e69f00", "#737373", "#1a1a1a"];

  // The drawing, in pixels from its top.
  const HEIGHT = 430;
  const BEAM = 110;
  const AXIS = 250;
  const SIDE = 46;
  const PIXELS_PER_KN = 2;
  const DEEPEST = 160;

  const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

  // The three-term equation, solved node by node for the next moment.
  function shoot(gamma, nodalLoads, firstMoment) {
    const M = [0, firstMoment];
    for (let m = 1; m < PANELS; m++) {
      M.push(((2 + 10 * gamma) * M[m] - nodalLoads[m] * DX) / (1 - gamma) - M[m - 1]);
    }
    return M;
  }

  // The moments, and the shape of the closing line with 1 at midspan. A buckled strut has no moments.
  function solve(loads, compression) {
    const gamma = (-compression * DX ** 2) / (12 * EI);
    const nodalLoads = Array(PANELS + 1).fill(0);
    const unloaded = shoot(gamma, nodalLoads, 1);
    const shape = unloaded.map((M) => M / unloaded[PANELS / 2]);
    if (unloaded[PANELS] <= 0) return { shape, moments: null };

    for (const { node, force } of loads) nodalLoads[node] += (1 + gamma) * force;
    const trial = shoot(gamma, nodalLoads, 0);
    const moments = trial.map((M, m) => M - (trial[PANELS] * unloaded[m]) / unloaded[PANELS]);
    return { shape, moments };
  }

  function add(parent, tag, attributes = {}, text = "") {
    const inSvg = tag === "svg" || parent instanceof SVGElement;
    const element = inSvg
      ? document.createElementNS("http://www.w3.org/2000/svg", tag)
      : document.createElement(tag);
    set(element, attributes);
    element.textContent = text;
    return parent.appendChild(element);
  }

  function set(element, attributes) {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  }

  // A disc that answers to a pointer, with its place in the drawing, and to the arrow keys.
  function addHandle(svg, name, colour, onDrag, onKey) {
    const look = { r: 9, fill: colour, stroke: colour, "stroke-opacity": 0.2, "stroke-width": 20 };
    const handle = add(svg, "circle", { class: "handle", role: "slider", tabindex: 0, "aria-label": name, ...look });
    handle.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false }); // no scrolling
    handle.addEventListener("pointerdown", (event) => handle.setPointerCapture(event.pointerId));
    handle.addEventListener("pointermove", (event) => {
      if (!handle.hasPointerCapture(event.pointerId)) return;
      const box = svg.getBoundingClientRect();
      onDrag(event.clientX - box.left, event.clientY - box.top);
    });
    handle.addEventListener("keydown", (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      event.stopPropagation(); // arrows turn the page
      onKey(...ARROWS[event.key]);
    });
    return handle;
  }

  function start(root) {
    const loads = [{ node: 5, force: 30 }, { node: 10, force: 20 }, { node: 16, force: 10 }];
    let swing = -40;
    let pixelsPerMoment = 1;

    root.replaceChildren();
    const svg = add(root, "svg", { width: "100%", height: HEIGHT, role: "group", "aria-label": "A strut and its funicular polygon" });
    const drawing = add(svg, "g", { fill: "none", "stroke-linejoin": "round" });
    const panelWidth = () => (svg.getBoundingClientRect().width - 2 * SIDE) / PANELS;
    const xOf = (node) => SIDE + node * panelWidth();
    const yOf = (moment) => AXIS + moment * pixelsPerMoment;

    const loadHandles = loads.map((load, i) => {
      const place = (node, force) => {
        load.node = clamp(Math.round(node), 1, PANELS - 1);
        load.force = clamp(Math.round(force), 0, HEAVIEST);
        update();
      };
      const onDrag = (x, y) => place((x - SIDE) / panelWidth(), (BEAM - 16 - y) / PIXELS_PER_KN);
      return addHandle(svg, `Load ${i + 1}`, RED, onDrag, (right, up) => place(load.node + right, load.force + up));
    });
    const swingTo = (moment) => {
      swing = clamp(moment, -WIDEST_SWING, WIDEST_SWING);
      update();
    };
    const swingHandle = addHandle(
      svg,
      "Closing line",
      ORANGE,
      (x, y) => swingTo((y - AXIS) / pixelsPerMoment),
      (right, up) => swingTo(swing - 5 * (right + up)),
    );

    const label = add(root, "label");
    add(label, "span", {}, "compression (kN)");
    const slider = add(label, "input", { type: "range", min: 0, max: 1000, step: 5, value: 0 });
    const sliderValue = add(label, "b");
    slider.addEventListener("input", update);
    slider.addEventListener("keydown", (event) => event.stopPropagation());
    const readings = add(root, "div", { class: "explorer-readings", "aria-live": "polite" });
    const largest = add(add(readings, "div", {}, "largest moment (kN·m) "), "output");
    const share = add(add(readings, "div", {}, "share of the Euler load "), "output");

    const line = (points, stroke, width, more = {}) =>
      add(drawing, "polyline", { points: points.join(" "), stroke, "stroke-width": width, ...more });
    const write = (x, y, text, fill, anchor = "middle") =>
      add(drawing, "text", { x, y, fill, "text-anchor": anchor, "font-size": 13 }, text);

    function drawStrut(compression) {
      line([[xOf(0), BEAM], [xOf(PANELS), BEAM]], INK, 4);
      for (const [x, inwards] of [[xOf(0), 1], [xOf(PANELS), -1]]) {
        line([[x, BEAM], [x - 7, BEAM + 13], [x + 7, BEAM + 13], [x, BEAM]], INK, 1.2);
        if (!compression) continue;
        const [tip, tail] = [x - 4 * inwards, x - (14 + 0.03 * compression) * inwards];
        const barb = tip - 7 * inwards;
        line([[tail, BEAM], [tip, BEAM], [barb, BEAM - 4], [barb, BEAM + 4], [tip, BEAM]], RED, 1.5);
      }
      loads.forEach(({ node, force }, i) => {
        const [x, tail, tip] = [xOf(node), BEAM - 16 - PIXELS_PER_KN * force, BEAM - 3];
        line([[x, tail], [x, tip], [x - 4, tip - 8], [x + 4, tip - 8], [x, tip]], RED, 1.5);
        write(x + 14, tail + 4, `${force} kN`, RED, "start");
        set(loadHandles[i], { cx: x, cy: tail, "aria-valuenow": force, "aria-valuetext": `${force} kN at ${node * DX} m` });
      });
    }

    function drawPolygon({ shape, moments }) {
      const closing = shape.map((ordinate) => swing * ordinate);
      const polygon = closing.map((ordinate, m) => ordinate + (moments?.[m] ?? 0));
      pixelsPerMoment = Math.min(0.6, DEEPEST / Math.max(...polygon, 1));
      const points = (ordinates) => ordinates.map((ordinate, m) => [xOf(m), yOf(ordinate)]);
      line([[xOf(0), AXIS], [xOf(PANELS), AXIS]], GREY, 0.7, { "stroke-dasharray": "4 3" });
      polygon.forEach((ordinate, m) => line([[xOf(m), yOf(closing[m])], [xOf(m), yOf(ordinate)]], BLUE, 0.7));
      line(points(closing), ORANGE, 2);
      if (moments) line(points(polygon), BLUE, 2.4);
      const text = moments ? "The ordinates between the two lines are the moments." : "Buckled: no line can close the polygon.";
      write(xOf(PANELS / 2), HEIGHT - 4, text, moments ? GREY : RED);
      set(swingHandle, { cx: xOf(PANELS / 2), cy: yOf(swing), "aria-valuenow": Math.round(swing), "aria-valuemin": -WIDEST_SWING });
    }

    function update() {
      const compression = slider.valueAsNumber;
      const solution = solve(loads, compression);
      drawing.replaceChildren();
      drawStrut(compression);
      drawPolygon(solution);
      sliderValue.textContent = compression;
      largest.textContent = solution.moments ? Math.max(...solution.moments).toFixed(2) : "none: it has buckled";
      share.textContent = (compression / ((Math.PI ** 2 * EI) / SPAN ** 2)).toFixed(2);
    }
    new ResizeObserver(update).observe(root);
    update();
  }

  document.querySelectorAll(".playground:has(> p)").forEach(start);
})();
