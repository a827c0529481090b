// Reads out the curve under the pointer, or the one that the arrow keys have reached.

/** @import { Curve } from "./types.d.ts" */

import { byId } from "./dom.js";

/** How near a curve the pointer must be, in pixels. */
const REACH = 24;
/** The room between the point and its read-out, in pixels. */
const GAP = 14;
const DIGITS = 6;

const [stage, dot, readout] = ["stage", "dot", "readout"].map(byId);
/** @type {Curve[]} */
let curves = [];
/** The curve and the point of it that the keys have reached. */
let cursor = { curve: 0, point: 0 };

/** @param {Curve[]} drawn */
export function setCurves(drawn) {
  curves = drawn;
  hide();
}

function hide() {
  dot.hidden = readout.hidden = true;
}

/** From the units of the SVG to those of the window. */
function toWindow() {
  return stage.querySelector("svg")?.getScreenCTM() ?? new DOMMatrix();
}

/**
 * A value to six digits: the nearest, or with a `direction` of −1 or 1 the next below or above it.
 * @param {number} value
 * @param {number} direction
 */
function rounded(value, direction) {
  if (Number.isInteger(value)) return value;
  const nearest = Number(value.toPrecision(DIGITS));
  const lastPlace = 10 ** (Math.floor(Math.log10(Math.abs(value))) - DIGITS + 1);
  return direction * (nearest - value) >= 0 ? nearest : Number((nearest + direction * lastPlace).toPrecision(DIGITS));
}

/**
 * It gives a point that was computed, never a value between two.
 * @param {Curve} curve
 * @param {number} index
 * @param {{ x: number, y: number }} place
 */
function show(curve, index, place = { x: curve.points[index][0], y: curve.points[index][1] }) {
  const [, , x, y, z] = curve.points[index];
  const values = Object.entries({ x: rounded(x, 0), y: rounded(y, curve.rounding), z: rounded(z ?? 0, 0) });
  const lines = values.filter(([axis]) => curve.axes.includes(axis)).map(([axis, value]) => `${axis} = ${value}`);
  readout.textContent = [curve.panel ? `(${curve.panel}) ${curve.id}` : curve.id, ...lines].join("\n");
  dot.hidden = readout.hidden = false;
  const [frame, onScreen] = [stage.getBoundingClientRect(), DOMPoint.fromPoint(place).matrixTransform(toWindow())];
  const [left, top] = [onScreen.x - frame.left, onScreen.y - frame.top];
  Object.assign(dot.style, { left: `${left}px`, top: `${top}px` });
  const { offsetWidth: width, offsetHeight: height } = readout;
  readout.style.left = `${Math.max(0, left + GAP + width > frame.width ? left - GAP - width : left + GAP)}px`;
  readout.style.top = `${top - GAP - height < 0 ? top + GAP : top - GAP - height}px`;
}

/**
 * The index of the heat map's cell under a point, or −1 if that is blank or off the map.
 * @param {Curve} map
 * @param {DOMPoint} point
 */
function cellAt({ points }, point) {
  const [column, row] = [point.x, point.y].map((place, axis) => {
    const lines = [...new Set(points.map((cell) => cell[axis]))];
    const [nearest, next] = lines.sort((a, b) => Math.abs(a - place) - Math.abs(b - place));
    // A cell at the edge reaches as far outward as inward.
    return Math.abs(place - nearest) > Math.abs(next - nearest) / 2 ? undefined : nearest;
  });
  return points.findIndex(([x, y]) => x === column && y === row);
}

stage.onpointermove = stage.onpointerdown = (event) => {
  const pointer = new DOMPoint(event.clientX, event.clientY).matrixTransform(toWindow().inverse());
  let [least, choose] = [REACH / toWindow().a, hide];
  for (const curve of curves) {
    if (curve.axes === "xyz") {
      // A curve over the map is preferred if it is in reach.
      const index = cellAt(curve, pointer);
      if (index >= 0 && choose === hide) choose = () => show(curve, index);
      continue;
    }
    curve.points.forEach(([x0, y0], index) => {
      const [x1, y1] = (curve.joined && curve.points[index + 1]) || [x0, y0];
      const [dx, dy] = [x1 - x0, y1 - y0];
      const along = ((pointer.x - x0) * dx + (pointer.y - y0) * dy) / (dx * dx + dy * dy) || 0;
      const share = Math.min(Math.max(along, 0), 1);
      const foot = { x: x0 + share * dx, y: y0 + share * dy };
      const distance = Math.hypot(foot.x - pointer.x, foot.y - pointer.y);
      if (distance <= least) {
        least = distance;
        choose = () => show(curve, index + Math.round(share), curve.axes === "xy" ? undefined : foot);
      }
    });
  }
  choose();
};
stage.onpointerleave = stage.onblur = hide;

stage.onkeydown = (event) => {
  const stride = event.shiftKey ? 10 : 1;
  /** @type {Record<string, number[] | undefined>} */
  const moves = { ArrowLeft: [0, -stride], ArrowRight: [0, stride], ArrowUp: [-1, 0], ArrowDown: [1, 0] };
  const move = moves[event.key];
  if (event.key === "Escape") hide();
  if (!move || event.altKey || curves.length === 0) return;
  event.preventDefault();
  const curve = (cursor.curve + move[0] + curves.length) % curves.length;
  cursor = { curve, point: Math.min(Math.max(cursor.point + move[1], 0), curves[curve].points.length - 1) };
  show(curves[curve], cursor.point);
};
