// A 16x2 character display, each character five dots by seven.

import { svg } from "./dom.js";

const COLUMNS = 16;
// Seven rows from the top; each is a base-32 digit whose five bits are the dots.
const GLYPHS = {
  A: "ehhvhhh", B: "uhhuhhu", C: "ehggghe", D: "uhhhhhu", E: "vgguggv", F: "vgguggg", G: "ehgnhhf",
  H: "hhhvhhh", I: "e44444e", J: "72222ic", K: "hikokih", L: "ggggggv", M: "hrllhhh", N: "hhpljhh",
  O: "ehhhhhe", P: "uhhuggg", Q: "ehhhlid", R: "uhhukih", S: "fgge11u", T: "v444444", U: "hhhhhhe",
  V: "hhhhha4", W: "hhhllla", X: "hha4ahh", Y: "hha4444", Z: "v1248gv",
  a: "00e1fhf", b: "gguhhhu", c: "00egghe", d: "11fhhhf", e: "00ehvge", f: "698s888", g: "0fhhf1e",
  h: "ggmphhh", i: "40c444e", j: "20622ic", k: "ggikoki", l: "c44444e", m: "00qllhh", n: "00mphhh",
  o: "00ehhhe", p: "00uhugg", q: "00fhf11", r: "00mpggg", s: "00fge1u", t: "88s8896", u: "00hhhjd",
  v: "00hhha4", w: "00hhlla", x: "00ha4ah", y: "00hhf1e", z: "00v248v",
  0: "ehjlphe", 1: "4c4444e", 2: "eh1248v", 3: "u11e11u", 4: "26aiv22", 5: "vgu11he", 6: "68guhhe",
  7: "v124888", 8: "ehhehhe", 9: "ehhf12c",
  " ": "0000000", ".": "00000cc", ",": "0000c48", ":": "0cc0cc0", "-": "000v000", "+": "044v440",
  "/": "01248g0", "?": "eh12404", "!": "4444404", "=": "00v0v00", "(": "2488842", ")": "8422248",
  "<": "248g842", ">": "8421248", "%": "op248j3", "*": "04lel40", "█": "vvvvvvv",
};

function dots(lines) {
  return lines.flatMap((line, row) =>
    [...line].slice(0, COLUMNS).flatMap((character, column) =>
      [...(GLYPHS[character] ?? GLYPHS["?"])].flatMap((digit, y) =>
        [0, 1, 2, 3, 4]
          .filter((x) => parseInt(digit, 32) & (16 >> x))
          .map((x) => `M${column * 6 + x} ${row * 9 + y}h.88v.88h-.88z`),
      ),
    ),
  ).join("");
}

// Returns a function that shows two lines.
export function makeLcd(element) {
  const on = svg("path", { class: "on" });
  const full = "█".repeat(COLUMNS);
  element.setAttribute("viewBox", "-2.5 -2.5 100 21");
  element.replaceChildren(svg("path", { class: "off", d: dots([full, full]) }), on);
  return (first, second) => {
    const label = `Display: ${first} / ${second}`;
    if (element.getAttribute("aria-label") === label) return;
    element.setAttribute("aria-label", label);
    on.setAttribute("d", dots([first, second]));
  };
}
