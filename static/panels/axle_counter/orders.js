// Orders to drivers and to the technician, and free play's trains, bench and faults.

import { html, setText } from "../../js/dom.js";

const rake = (loco, kind, count) => [{ kind: loco }, { kind, count }];
const PASSENGER = rake("loco_6", "coach", 4);

// The trains that fit in a section of this length.
function trains(length) {
  const all = {
    "Passenger, 22 axles": { vehicles: PASSENGER },
    "Express, 78 axles": { vehicles: rake("loco_6", "coach", 18), speed_kmh: 110 },
    "Goods, 400 axles": { vehicles: rake("loco_4", "wagon", 99), speed_kmh: 60 },
    "Leaves a coach behind": { vehicles: PASSENGER, parts: { vehicles: 1 } },
    "Picks up a coach": { vehicles: PASSENGER, stops: [{ at_m: length / 2, attach: [{ kind: "coach" }] }] },
    "Shunts in and out": { vehicles: rake("loco_4", "van", 3), speed_kmh: 15, stops: [{ at_m: 60, then: "back" }] },
    "Rolls back off the head": { vehicles: [{ kind: "loco_4" }], speed_kmh: 15, stops: [{ at_m: 0, stay_s: 5, then: "back" }] },
    "Stands on the far head": { vehicles: PASSENGER, stops: [{ at_m: length, stay_s: 30 }] },
  };
  if (length >= 1000) {
    all["Leaves 256 axles behind"] = { vehicles: rake("loco_6", "wagon", 65), speed_kmh: 60, parts: { vehicles: 64, at_m: Math.max(length / 2, 800) } };
  }
  return all;
}

const FAULTS = {
  "Head misaligned: too shallow": { fault: "misaligned_head", offset_mm: -8 },
  "Head misaligned: too deep": { fault: "misaligned_head", offset_mm: 13 },
  "Cable cut": { fault: "cable_cut" },
  "Carrier lost": { fault: "carrier_lost" },
  "Power dip": { fault: "power_dip" },
  "Trolley wheel": { fault: "trolley_wheel" },
  "One-byte counter": { fault: "one_byte_counter" },
  "Fibre bent": { fault: "fibre_bent" },
  "Radio interference": { fault: "interference" },
  ...Object.fromEntries([0, 1, 2, 3].map((line) => [`8255 data line ${line} stuck`, { fault: "data_line_stuck", line }])),
};

export function wireOrders(root, drawing, act) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  const atEachEnd = (name, action) => {
    for (const button of root.querySelectorAll(`[data-${name}]`)) {
      button.addEventListener("click", () => act({ ...action, end: button.dataset[name] }));
    }
  };
  atEachEnd("dispatch", { do: "dispatch" });
  atEachEnd("caution", { do: "dispatch", caution: true });
  atEachEnd("engine", { do: "send_engine" });

  const shut = (inside) => {
    const drawer = inside.closest("details");
    drawer.open = false;
    drawer.firstElementChild.focus();
  };
  const wire = (name, choices, toAction) => {
    const form = part(name);
    if (!form) return;
    form.querySelector("select").append(...choices.map(([value, label]) => html("option", { value }, label)));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      act(toAction(Object.fromEntries(new FormData(form))));
      shut(form);
    });
    form.parentElement.addEventListener("keydown", ({ key }) => key === "Escape" && shut(form));
  };
  const named = (table) => Object.keys(table).map((name) => [name, name]);
  const offered = trains(drawing.length_m);
  // A wrong report costs marks, so nothing is chosen in advance. A fault in the unit has no end.
  const report = part("report");
  const askForEnd = () => (report.elements.end.disabled = drawing.in_unit.includes(report.elements.fault.value));
  wire("report", Object.entries(drawing.reportable), (fields) => ({ do: "report", ...fields }));
  report.addEventListener("change", askForEnd);
  report.addEventListener("submit", () => {
    report.reset();
    askForEnd();
  });
  wire("send", named(offered), ({ train, end }) => ({ do: "send_train", start: end, ...offered[train] }));
  wire("bench", [], (fields) => ({ do: "wheels", ...fields, count: Number(fields.count) }));
  wire("inject", named(FAULTS), ({ fault, end }) => ({ do: "inject", end, ...FAULTS[fault] }));
  for (const [name, action] of [["repair", "repair"], ["clear", "clear_line"]]) {
    part(name)?.addEventListener("click", () => {
      act({ do: action });
      shut(part(name));
    });
  }

  return {
    update(panel) {
      const isOut = panel.technician === "out";
      report.querySelector("button").disabled = isOut;
      setText(part("technician"), isOut ? "Technician is out" : "Technician");
    },
  };
}
