// Pan and zoom for a large SVG diagram, by drag, wheel, pinch, buttons and arrow keys.
// `root` holds the buttons of templates/parts/zoom.html. The `views` move together. `bounds` is the
// whole drawing, and `unit` is the size of one pixel of its text and marks, in the drawing's units.
// It returns a function that brings a place into view.

// Below this many pixels to a mark's unit, a mark is too small to read or press.
const SMALLEST_USABLE = 0.55;
const DRAG_PX = 5;

export function panAndZoom(root, views, { bounds, unit }) {
  const whole = [bounds.left + bounds.width / 2, bounds.top + bounds.height / 2];
  const mostZoom = Math.max(bounds.width / unit / 150, 4);
  let [centre, zoom] = [whole, 1];

  function show() {
    const [width, height] = [bounds.width / zoom, bounds.height / zoom];
    const slack = [(bounds.width - width) / 2, (bounds.height - height) / 2];
    centre = centre.map((value, axis) => Math.min(Math.max(value, whole[axis] - slack[axis]), whole[axis] + slack[axis]));
    for (const view of views) view.setAttribute("viewBox", `${centre[0] - width / 2} ${centre[1] - height / 2} ${width} ${height}`);
  }

  function zoomBy(factor, about = centre) {
    const next = Math.min(Math.max(zoom * factor, 1), mostZoom);
    centre = centre.map((value, axis) => about[axis] + ((value - about[axis]) * zoom) / next);
    zoom = next;
    show();
  }

  function panBy(view, dx, dy) {
    const scale = view.getScreenCTM().a;
    centre = [centre[0] - dx / scale, centre[1] - dy / scale];
    show();
  }

  function pointAt(view, { clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(view.getScreenCTM().inverse());
    return [x, y];
  }

  function follow(view) {
    const fingers = new Map();
    let travelled = 0;
    view.addEventListener("pointerdown", (event) => {
      if (event.isPrimary) fingers.clear();
      if (event.button === 0) fingers.set(event.pointerId, event);
      travelled = 0;
    });
    view.addEventListener("pointermove", (event) => {
      const last = fingers.get(event.pointerId);
      if (!last || !event.buttons) return;
      fingers.set(event.pointerId, event);
      const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
      travelled += Math.hypot(dx, dy);
      if (travelled < DRAG_PX) return;
      // A captured pointer ends in no click on the knob where the drag began.
      view.setPointerCapture(event.pointerId);
      const other = [...fingers.values()].find((finger) => finger.pointerId !== event.pointerId);
      const gap = (finger) => Math.hypot(finger.clientX - other.clientX, finger.clientY - other.clientY) || 1;
      if (other) zoomBy(gap(event) / gap(last), pointAt(view, other));
      else panBy(view, dx, dy);
    });
    for (const name of ["pointerup", "pointercancel"]) view.addEventListener(name, (event) => fingers.delete(event.pointerId));
    view.addEventListener("wheel", (event) => {
      if (zoom === 1 && event.deltaY > 0) return;
      event.preventDefault();
      zoomBy(event.deltaY < 0 ? 1.15 : 1 / 1.15, pointAt(view, event));
    }, { passive: false });
  }

  const [mimic] = views;
  views.forEach(follow);
  for (const button of root.querySelectorAll("[data-zoom]")) button.addEventListener("click", () => zoomBy(Number(button.dataset.zoom)));
  mimic.parentElement.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
    if (!step) return;
    event.preventDefault();
    panBy(mimic, ...step);
  });
  mimic.addEventListener("focusin", ({ target }) => {
    const [mark, frame] = [target.getBoundingClientRect(), mimic.getBoundingClientRect()];
    if (mark.right > frame.left && mark.left < frame.right && mark.bottom > frame.top && mark.top < frame.bottom) return;
    centre = pointAt(mimic, { clientX: mark.left, clientY: mark.top });
    show();
  });

  show();
  const fitted = (mimic.clientWidth / bounds.width) * unit;
  if (fitted && fitted < SMALLEST_USABLE) zoomBy(0.72 / fitted);
  return (at) => {
    centre = at;
    show();
  };
}
