"use strict";
// Names are set with textContent alone, so that none is ever read as markup.
const { departments, panels } = JSON.parse(document.getElementById("data").textContent);
const [drawing, overlay, shown, targets, tip, find] = ["drawing", "overlay", "shown", "targets", "tip", "find"].map(
  (id) => document.getElementById(id),
);
const THICKEST = 7;
let kept = null; // the target that was clicked or found

function element(parent, tag, text = "") {
  const made = parent.appendChild(document.createElement(tag));
  made.textContent = text;
  return made;
}

function shape(parent, tag, attributes) {
  const made = parent.appendChild(document.createElementNS(overlay.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

const outline = (boxes) => boxes.map(([x, y, width, height]) => `M${x} ${y}h${width}v${height}h${-width}z`).join("");

// Through one bay, along an aisle in each strip of a folded floor, and into the other bay.
function route(panel, one, other, aisle) {
  if (one.strip === other.strip && one.x === other.x) return `M${one.x} ${one.y}V${other.y}`;
  const [first, last] = one.strip <= other.strip ? [one, other] : [other, one];
  const pieces = panel.strips.slice(first.strip, last.strip + 1).map((strip, k, strips) => {
    const y = strip.aisles[aisle];
    const start = k === 0 ? `M${first.x} ${first.y}V${y}` : `M${strip.left} ${y}`;
    return start + (k === strips.length - 1 ? `H${last.x}V${last.y}` : `H${strip.right}`);
  });
  return pieces.join("");
}

function highlight(index) {
  const { width, height } = overlay.viewBox.baseVal;
  const veil = shape(shown, "path", { class: "veil" });
  const clear = [[0, 0, width, height]];
  for (const panel of panels) {
    const place = panel.departments[index];
    if (!place) continue;
    for (const flow of place.flows) {
      const other = panel.departments[flow.other];
      const d = route(panel, place, other, flow.aisle);
      shape(shown, "path", { class: "partner", d: outline(other.boxes) });
      shape(shown, "path", { class: "flow", d, "stroke-width": Math.max(0.7, THICKEST * flow.share) });
      clear.push(...other.boxes);
    }
    shape(shown, "path", { class: "chosen", d: outline(place.boxes) });
    clear.push(...place.boxes);
  }
  veil.setAttribute("d", outline(clear));
}

function describe(panel, index) {
  const place = panel.departments[index];
  element(tip, "strong", departments[index].name);
  for (const fact of departments[index].facts) element(tip, "p", fact);
  element(tip, "p", `${`Flows ${panel.title}`.trim()}: ${place.total}`);
  if (!place.flows.length) return;
  const table = element(tip, "table");
  const rows = place.flows.map((flow) => [departments[flow.other].name, ...flow.texts]);
  [["with", "flow", "distance"], ...rows].forEach((cells, row) => {
    const line = element(table, "tr");
    cells.forEach((text, column) => (element(line, row ? "td" : "th", text).className = column ? "number" : ""));
  });
}

// Beside the department, unless another place hides less of it and of those that it has flows with.
function placeTip(target) {
  const box = target.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  tip.style.left = "0"; // so that it is measured at its full width
  const [width, height] = [tip.offsetWidth, tip.offsetHeight];
  const within = (value, most) => Math.max(0, Math.min(value, most));
  const lefts = [box.right + 12, box.left - 12 - width, clientWidth, 0].map((x) => within(x, clientWidth - width - 8));
  const tops = [box.top, box.top - 12 - height, box.bottom + 12].map((y) => within(y, clientHeight - height - 8));
  const partners = [...shown.querySelectorAll(".partner")].map((each) => each.getBoundingClientRect());
  const hides = ([x, y], r) => r.right > x && r.left < x + width && r.bottom > y && r.top < y + height;
  const harm = (place) => 100 * hides(place, box) + partners.filter((each) => hides(place, each)).length;
  const places = lefts.flatMap((x) => tops.map((y) => [x, y]));
  const [left, top] = places.reduce((best, place) => (harm(place) < harm(best) ? place : best));
  Object.assign(tip.style, { left: `${left}px`, top: `${top}px` });
  tip.style.visibility = box.bottom < 0 || box.top > clientHeight ? "hidden" : "";
}

function show(target) {
  shown.replaceChildren();
  tip.replaceChildren();
  tip.hidden = !target;
  if (!target) return;
  const index = Number(target.dataset.department);
  highlight(index);
  describe(panels[target.dataset.panel], index);
  placeTip(target);
}

function keep(target) {
  kept = target;
  show(target);
}

function zoom(factor) {
  drawing.style.width = `${Math.max(300, drawing.offsetWidth * factor)}px`;
  drawing.style.maxWidth = "none";
  show(kept);
}

panels.forEach((panel, number) =>
  panel.departments.forEach((place, index) => {
    for (const [x, y, width, height] of place ? place.boxes : []) {
      const about = { "data-panel": number, "data-department": index, "aria-label": departments[index].name };
      shape(targets, "rect", { x, y, width, height, tabindex: 0, ...about });
    }
  }),
);
for (const { name } of departments) element(document.getElementById("names"), "option").value = name;

targets.addEventListener("mouseover", (event) => kept || show(event.target));
targets.addEventListener("mouseout", () => kept || show(null));
document.addEventListener("focusin", (event) => targets.contains(event.target) && show(event.target));
document.addEventListener("focusout", (event) => targets.contains(event.target) && show(kept));
overlay.addEventListener("click", ({ target }) => keep(targets.contains(target) && target !== kept ? target : null));
document.addEventListener("keydown", (event) => event.key === "Escape" && keep(null));
document.addEventListener("scroll", () => kept && placeTip(kept), true);
document.getElementById("zoom-in").addEventListener("click", () => zoom(1.4));
document.getElementById("zoom-out").addEventListener("click", () => zoom(1 / 1.4));
find.addEventListener("input", () => {
  const wanted = find.value.toLowerCase();
  const names = departments.map(({ name }) => name.toLowerCase());
  const index = names.includes(wanted) ? names.indexOf(wanted) : names.findIndex((name) => name.includes(wanted));
  const target = wanted && targets.querySelector(`[data-panel="${panels.length - 1}"][data-department="${index}"]`);
  if (target) target.scrollIntoView({ block: "center", inline: "center" });
  keep(target || null);
});
