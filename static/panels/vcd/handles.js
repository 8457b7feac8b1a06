// The brake handle and the master controller. Each can be clicked, dragged or stepped.

function wireHandle(root, name, send) {
  const handle = root.querySelector(`[data-handle="${name}"]`);
  const slot = handle.querySelector(".slot");
  const buttons = [...handle.querySelectorAll("button")];
  const last = buttons.length - 1;
  let at = 0;
  // Where the handle has been put, while the server has yet to answer.
  let asked = null;

  const place = (index) => slot.style.setProperty("--at", (index + 0.5) / buttons.length);

  async function moveTo(index) {
    if (root.disabled || index < 0 || index > last) return;
    asked = index;
    await send(buttons[index].value);
    if (asked === index) asked = null;
    place(at);
  }

  function under({ clientY }) {
    const { top, height } = slot.getBoundingClientRect();
    return Math.min(Math.max(Math.floor(((clientY - top) / height) * buttons.length), 0), last);
  }

  buttons.forEach((button, index) => button.addEventListener("click", () => moveTo(index)));
  slot.addEventListener("pointerdown", (event) => root.disabled || slot.setPointerCapture(event.pointerId));
  slot.addEventListener("pointermove", (event) => slot.hasPointerCapture(event.pointerId) && place(under(event)));
  slot.addEventListener("pointerup", (event) => slot.hasPointerCapture(event.pointerId) && under(event) !== at && moveTo(under(event)));
  slot.addEventListener("lostpointercapture", () => place(asked ?? at));

  return {
    step: (by) => moveTo((asked ?? at) + by),
    toEnd: () => moveTo(last),
    show(value) {
      at = buttons.findIndex((button) => button.value === String(value));
      buttons.forEach((button, index) => button.setAttribute("aria-pressed", index === at));
      place(at);
    },
  };
}

export function wireHandles(root, act) {
  const brake = wireHandle(root, "brake", (level) =>
    act(level === "released" ? { do: "brake", applied: false } : { do: "brake", applied: true, level }),
  );
  const controller = wireHandle(root, "controller", (notch) =>
    act(notch === "0" ? { do: "controller", position: "off" } : { do: "controller", position: "power", notch: Number(notch) }),
  );
  return {
    brake,
    controller,
    update(panel) {
      brake.show(panel.brake_level);
      controller.show(panel.notch);
    },
  };
}
