// Fitting a layout's own coordinates to the panel.

// The room that a knob, its exit button and its labels need at full size.
const MARK_ROOM = 56;
const PANEL_ASPECT = 3;

export const pathOf = (points) => `M${points.map((point) => point.join(" ")).join("L")}`;
export const placed = ([x, y], unit) => `translate(${x} ${y}) scale(${unit})`;
export const facesRight = (angle) => angle <= 90 || angle > 270;
export const lengthsOf = (points) => points.slice(1).map(([x, y], index) => Math.hypot(x - points[index][0], y - points[index][1]));

function boundsOf(points) {
  const span = (axis) => points.reduce(([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])], [Infinity, -Infinity]);
  const [[left, right], [top, bottom]] = [span(0), span(1)];
  return { left, top, width: right - left, height: bottom - top };
}

// How close the more crowded signals stand to their neighbours.
function spacing(signals) {
  const apart = (one, other) => Math.hypot(one.at[0] - other.at[0], one.at[1] - other.at[1]) || Infinity;
  const nearest = signals.map((one) => signals.reduce((least, other) => Math.min(least, apart(one, other)), Infinity));
  return nearest.sort((a, b) => a - b)[Math.floor(nearest.length / 4)];
}

// A long, thin layout is stretched upwards until its tracks have room for their knobs.
export function arrange(drawing) {
  const flat = boundsOf(drawing.pieces.flatMap((piece) => piece.points));
  const room = flat.width / PANEL_ASPECT / (flat.height || 1);
  const stretch = Math.max(1, Math.min(MARK_ROOM / spacing(drawing.signals), room, 2.5));
  const move = ([x, y]) => [x, y * stretch];
  const moved = (each) => ({ ...each, at: move(each.at) });
  const plan = {
    name: drawing.name,
    pieces: drawing.pieces.map((piece) => ({ ...piece, points: piece.points.map(move) })),
    signals: drawing.signals.map(moved),
    ends: drawing.ends.map(moved),
    labels: drawing.labels.map(moved),
    keys: drawing.keys.map((key) => ({ ...key, at: key.at.map(move) })),
    platforms: drawing.platforms.map((corners) => boundsOf(corners.map(move))),
  };
  const unit = Math.max(Math.min(spacing(plan.signals) / MARK_ROOM, Math.max(flat.width / 1100, 1)), 0.3);
  const { left, top, width, height } = boundsOf([...plan.pieces.flatMap((piece) => piece.points), ...plan.labels.map((label) => label.at)]);
  const [side, edge] = [42 * unit, 36 * unit];
  return { ...plan, unit, bounds: { left: left - side, top: top - edge, width: width + 2 * side, height: height + 2 * edge } };
}

// The point a share of the way along a line.
export function along(points, share) {
  const lengths = lengthsOf(points);
  let left = share * lengths.reduce((sum, length) => sum + length, 0);
  let index = 0;
  while (index < lengths.length - 1 && left > lengths[index]) left -= lengths[index++];
  const part = lengths[index] ? left / lengths[index] : 0;
  const [from, to] = [points[index], points[index + 1]];
  return { index, at: [from[0] + (to[0] - from[0]) * part, from[1] + (to[1] - from[1]) * part] };
}
