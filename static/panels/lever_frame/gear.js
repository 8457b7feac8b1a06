// The parts that drive the locking, and the locks that they drive. Each drawing returns its
// element and a function that poses it. The shapes are simplified, and are not to scale.
//
// A lever's `stage` runs from 0 to 4: normal, catch lifted, half way, over with the catch still
// lifted, and reversed. `travel` is how far its locking has moved, from 0 to 1.

import { setText, svg } from "../../js/dom.js";

const between = (value, from, to) => Math.min(Math.max((value - from) / (to - from), 0), 1);
const radians = (degrees) => (degrees * Math.PI) / 180;
const place = (element, transform) => element.setAttribute("transform", transform);
const path = (name, d = "") => svg("path", { class: name, d });
const label = (x, y, text, anchor = "start") => svg("text", { x, y, "text-anchor": anchor }, text);
const pin = (cx = 0, cy = 0, r = 3.5) => svg("circle", { class: "pin", cx, cy, r });
// A point at a distance from the origin, so many degrees clockwise from straight up.
const polar = (radius, degrees) => [radius * Math.sin(radians(degrees)), -radius * Math.cos(radians(degrees))];
const arc = (radius, degrees) => `M${polar(radius, -degrees)}A${radius} ${radius} 0 0 1 ${polar(radius, degrees)}`;

const THROW_DEGREES = 22;
const QUADRANT = 92;
const ROCKER = 118;
const ROCKER_DEGREES = 13;
const CATCH_LIFT = 10;
const CAM_DRIVE = 66;
const GRIDIRON_DEGREES = 40;

const swingAt = (stage) => between(stage, 1, 3);
const leanAt = (stage) => (2 * swingAt(stage) - 1) * THROW_DEGREES;
const camSlot = (swing) => (between(swing, 0.03, 0.25) + between(swing, 0.75, 0.97)) / 2;

export function travelAt(mechanism, stage) {
  return mechanism === "cam_plate" ? camSlot(swingAt(stage)) : (between(stage, 0, 1) + between(stage, 3, 4)) / 2;
}

// The lever is seen from the side, and its pivot is the origin.
export function drawLever(mechanism) {
  const drive = { cam_plate: camPlate, rocker: rockerAndTappet, gridiron: rockerAndGridiron }[mechanism]();
  const handle = path("handle", "M-4 -156L-10 -160L-19 -186");
  const block = mechanism === "cam_plate" ? [] : [pin(0, CATCH_LIFT - ROCKER, 4.5)];
  const rod = svg("g", {}, path("catch-rod", `M-9 -158V-${QUADRANT + 16}H0V-${QUADRANT}`), path("dog", `M-4 -${QUADRANT + 5}h8v11h-8Z`), ...block);
  const number = svg("text", { class: "on-plate", y: -135 });
  const lever = svg("g", {}, path("paint", "M-5 8V-158H5V8Z"), path("steel", "M-3 -158L-4 -186H4L3 -158Z"), svg("circle", { class: "plate", cy: -140, r: 11 }), number);
  const catchGear = svg("g", {}, rod, handle);
  const notches = [-1, 1].map((side) => path("gap", `M${polar(QUADRANT + 1, side * THROW_DEGREES)}L${polar(QUADRANT - 7, side * THROW_DEGREES)}`));
  const ends = [["N", -1], ["R", 1]].map(([text, side]) => label(...polar(QUADRANT + 2, side * 41), text, "middle"));
  const element = svg("svg", { viewBox: "-135 -192 345 208", role: "img" },
    path("quadrant", arc(QUADRANT - 6, 33)), ...notches, ...ends, lever, drive.element, catchGear, pin(0, 0, 5));
  return {
    element,
    pose(stage, { number: name, type }) {
      const lift = between(stage, 0, 1) - between(stage, 3, 4);
      for (const each of [lever, catchGear]) place(each, `rotate(${leanAt(stage)})`);
      place(rod, `translate(0 ${-lift * CATCH_LIFT})`);
      place(handle, `rotate(${lift * 16} -4 -156)`);
      lever.setAttribute("class", `painted ${type}`);
      setText(number, `${name}`);
      drive.pose(stage, travelAt(mechanism, stage));
    },
  };
}

const tappet = (length) => path("moving", `M-7 -6H7V${length - 26}l-6 5l6 5V${length}H-7Z`);

function camPlate() {
  const reach = polar(CAM_DRIVE, THROW_DEGREES)[0];
  const slot = [0, 0.03, 0.25, 0.75, 0.97, 1].map((swing) => [reach * (1 - 2 * swing), -92 + 30 * camSlot(swing)]);
  const plate = svg("g", {}, path("brass", "M-42 -106H42V-48H-42Z"), path("gap", `M${slot.join("L")}`));
  const [link, blade, joint] = [path("link"), svg("g", {}, tappet(70)), pin()];
  const roller = pin(0, 0, 5);
  return {
    element: svg("g", {}, blade, plate, link, joint, roller, label(140, -114, "Cam plate", "middle"), label(154, -14, "Tappet")),
    pose(stage, travel) {
      const from = polar(CAM_DRIVE, leanAt(stage));
      place(plate, `translate(${140 + from[0]})`);
      place(joint, `translate(${from})`);
      link.setAttribute("d", `M${from}L${102 + from[0]} -62`);
      for (const each of [blade, roller]) place(each, `translate(140 ${-92 + 30 * travel})`);
    },
  };
}

// The rocker turns about its middle. While it is level, its slot has the lever's pivot as its centre.
function rocker(armX) {
  const body = svg("g", {}, path("rocker", `M0 -${ROCKER + 6}H${armX}`), path("rocker wide", arc(ROCKER, 27)), path("gap", arc(ROCKER, 25)));
  return {
    element: svg("g", {}, body, pin(0, -ROCKER - 7), label(Math.max(armX, 54) + 12, -108, "Rocker")),
    // Returns where the end of its arm is.
    pose(travel) {
      const degrees = (2 * travel - 1) * ROCKER_DEGREES;
      place(body, `rotate(${degrees} 0 -${ROCKER})`);
      const [x, y] = polar(armX, 90 + degrees);
      return [x, y - ROCKER - 6];
    },
  };
}

function rockerAndTappet() {
  const [top, link, blade] = [rocker(84), path("link"), svg("g", {}, tappet(52), pin())];
  return {
    element: svg("g", {}, link, top.element, blade, label(98, -30, "Tappet")),
    pose(stage, travel) {
      const from = top.pose(travel);
      link.setAttribute("d", `M${from}L84 ${from[1] + 64}`);
      place(blade, `translate(84 ${from[1] + 64})`);
    },
  };
}

function rockerAndGridiron() {
  const [top, link] = [rocker(-70), path("link")];
  const plate = svg("g", {}, path("moving", "M-46 -3H30V3H-46Z"), path("slots", "M-36 0H26"), pin(-44), pin());
  return {
    element: svg("g", {}, link, top.element, plate, label(-98, 10, "Gridiron", "middle")),
    pose(stage, travel) {
      const [x, y] = polar(44, travel * GRIDIRON_DEGREES - 90);
      link.setAttribute("d", `M${top.pose(travel)}L${x - 62} ${y - 18}`);
      place(plate, `translate(-62 -18) rotate(${travel * GRIDIRON_DEGREES})`);
    },
  };
}

// One lock: the lever on the left pushes a bar to the right, and the bar holds the other lever.
export function drawLock(mechanism, { lever, holds, how }) {
  const { parts, pose } = mechanism === "gridiron" ? gridironLock(how) : tappetLock(how);
  const names = [label(30, 12, `${lever}`, "middle"), label(120, 12, `${holds}`, "middle")];
  return { element: svg("svg", { viewBox: "0 0 150 72", "aria-hidden": "true" }, ...parts, ...names), pose };
}

function tappetLock(how) {
  const [stroke, depth, level] = [16, 7, 44];
  const notch = (x, y, way) => path("notch-cut", `M${x} ${y - 6}l${way * depth} 6l${-way * depth} 6Z`);
  const blade = (x, ...notches) => svg("g", {}, path("moving", `M${x - 10} 16h20v40h-20Z`), ...notches);
  const cut = { normal: [level], reversed: [level - stroke], both_ways: [level, level - stroke] }[how];
  const [driver, held] = [blade(30, notch(40.6, level, -1)), blade(120, ...cut.map((y) => notch(109.4, y, 1)))];
  const bar = path("bar", `M${40 - depth} ${level}l${depth} -6h8v3H95v-3h8l${depth} 6l${-depth} 6h-8v-3H48v3h-8Z`);
  return {
    parts: [driver, held, bar],
    pose(own, other) {
      place(driver, `translate(0 ${own * stroke})`);
      place(held, `translate(0 ${other * stroke})`);
      place(bar, `translate(${between(own * stroke, 0, 6) * depth})`);
    },
  };
}

// Gridirons are seen from their ends. The dog passes over an edge that is down, or under one that is up.
function gridironLock(how) {
  const plate = (...more) => svg("g", {}, path("moving", "M-20 -2H20V2H-20Z"), ...more, pin(0, 0, 2.5));
  const [driver, held] = [plate(path("link", "M0 0V-22"), pin(0, -22, 2.5)), plate()];
  const [top, bottom] = { normal: [34, 47], reversed: [42, 53], both_ways: [42, 47] }[how];
  const bar = path("bar", `M16 24H132v5H84V${top}H99V${bottom}H79V29H37v8h-3V29H26v8h-3V29H16Z`);
  return {
    parts: [bar, driver, held],
    pose(own, other) {
      place(driver, `translate(30 50) rotate(${own * GRIDIRON_DEGREES})`);
      place(held, `translate(120 50) rotate(${other * GRIDIRON_DEGREES})`);
      place(bar, `translate(${polar(22, own * GRIDIRON_DEGREES)[0]})`);
    },
  };
}
