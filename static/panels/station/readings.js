// The panel's plain values, read back into trains, times and bytes.

export const SENSORS = ["arrival_up", "arrival_down", "departure_up", "departure_down"];
export const spoken = (name) => name.split("_").reverse().join(" ");
export const listOf = (text) => (text ? text.split(",") : []);
export const hex = (value, digits = 2) => `${value.toString(16).toUpperCase().padStart(digits, "0")}h`;
export const ARROWS = { up: "▶", down: "◀" };

export function timeOfDay(seconds, withSeconds = false) {
  const within = ((seconds % 86400) + 86400) % 86400;
  const parts = [Math.floor(within / 3600), Math.floor(within / 60) % 60, within % 60];
  return parts.slice(0, withSeconds ? 3 : 2).map((each) => String(each).padStart(2, "0")).join(":");
}

export function timetableOf(drawing) {
  return new Map(
    drawing.trains.map(([number, name, direction, booked, arrivalS, stayS]) => [
      number,
      { number, name, direction, booked, arrivalS, stayS },
    ]),
  );
}

export function boardRows(panel, timetable) {
  return listOf(panel.board).map((number) => {
    const [state, platform, late] = panel[`train_${number}`].split(",");
    return { ...timetable.get(number), state, platform, lateS: Number(late) };
  });
}

// What a signal's two LEDs show: "green", "red", "both" or "dark".
export function lampsOf(panel, place) {
  return ["dark", "red", "green", "both"][(panel.status >> (6 - 2 * place)) & 3];
}
