// Things beside the line, each drawn in metres from its own foot. Boards are larger than life.

const LENSES = { green: ["#19e06b", 4.75], yellow: ["#ffc81a", 4], red: ["#ff2a1c", 3.25] };

function box(pen, colour, left, top, width, height) {
  pen.fillStyle = colour;
  pen.fillRect(left, -top, width, height);
}

function disc(pen, colour, x, up, radius) {
  pen.fillStyle = colour;
  pen.beginPath();
  pen.arc(x, -up, radius, 0, 2 * Math.PI);
  pen.fill();
}

function words(pen, colour, text, up, tall, widest) {
  pen.save();
  pen.translate(0, -up);
  pen.scale(tall / 20, tall / 20);
  Object.assign(pen, { fillStyle: colour, font: "700 20px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
  pen.fillText(text, 0, 1, (widest * 20) / tall);
  pen.restore();
}

function post(pen, tall) {
  box(pen, "#f1f1ec", -0.08, tall, 0.16, tall);
  for (let up = 0.4; up < tall; up += 0.8) box(pen, "#222", -0.08, up, 0.16, 0.4);
}

function board(pen, text, { paint, ink, width, height = 1.1, top = 3.6 }) {
  post(pen, top);
  box(pen, "#222", -width / 2 - 0.05, top + 0.05, width + 0.1, height + 0.1);
  box(pen, paint, -width / 2, top, width, height);
  words(pen, ink, text, top - height / 2, height * 0.72, width * 0.9);
}

export const LINESIDE = {
  mast(pen) {
    box(pen, "#6d777c", -0.12, 7.2, 0.24, 7.2);
    box(pen, "#6d777c", -8.4, 6.6, 8.4, 0.12);
    for (const x of [-7.63, -3.03]) box(pen, "#4b3a30", x, 6.5, 0.07, 1);
  },
  pole(pen) {
    box(pen, "#5b4634", -0.1, 6, 0.2, 6);
    for (const up of [5.7, 5.1]) box(pen, "#5b4634", -0.8, up, 1.6, 0.1);
  },
  tree(pen, chance) {
    const size = 1.3 + 1.4 * chance;
    box(pen, "#5a4330", -0.18, size * 1.3, 0.36, size * 1.3);
    disc(pen, "#39682f", -size * 0.5, size * 1.5, size * 0.7);
    disc(pen, "#41753a", size * 0.5, size * 1.55, size * 0.72);
    disc(pen, chance > 0.5 ? "#538a42" : "#4a8046", 0, size * 2, size * 0.8);
  },
  limit(pen, kmh) {
    post(pen, 3);
    disc(pen, "#d21f1a", 0, 3.2, 0.9);
    disc(pen, "#fff", 0, 3.2, 0.7);
    words(pen, "#111", String(kmh), 3.2, 0.8, 1.2);
  },
  whistle: (pen) => board(pen, "W", { paint: "#f7cf1b", ink: "#111", width: 1.3, height: 1.3 }),
  stop: (pen) => board(pen, "STOP", { paint: "#17489c", ink: "#fff", width: 1.7, height: 0.8 }),
  end: (pen) => board(pen, "END", { paint: "#fff", ink: "#111", width: 1.7, height: 0.9 }),
  nameBoard: (pen, name) => board(pen, name, { paint: "#f7cf1b", ink: "#111", width: 4, height: 0.85, top: 3.9 }),
  building(pen) {
    box(pen, "#ecdcb4", -4, 4.4, 6, 4.4);
    box(pen, "#9c4530", -4.4, 5.2, 8.6, 0.8);
    box(pen, "#eee", 3.8, 4.4, 0.15, 3.6);
    for (const x of [-3.2, -1.5, 0.2]) box(pen, "#3d5563", x, 3.4, 1, 1.6);
  },
  signal(pen, { name, aspect }) {
    post(pen, 3);
    box(pen, "#fff", -0.6, 5.3, 1.2, 2.6);
    box(pen, "#121314", -0.53, 5.23, 1.06, 2.46);
    for (const [, up] of Object.values(LENSES)) disc(pen, "#303335", 0, up, 0.3);
    const [colour, up] = LENSES[aspect];
    disc(pen, `${colour}55`, 0, up, 0.75);
    disc(pen, colour, 0, up, 0.38);
    box(pen, "#fff", -0.5, 2.5, 1, 0.45);
    words(pen, "#111", name, 2.28, 0.38, 0.9);
  },
};
