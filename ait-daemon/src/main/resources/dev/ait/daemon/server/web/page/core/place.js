/**
 * For each address, the link of the list that it was last left by.
 * @type {Map<string, string>}
 */
const exits = new Map();

let wanted = "";

const address = () => location.hash || "#/";

/** A list arrives some time after its address does. */
const arrival = new MutationObserver(() => {
  const item = document.querySelector(`main a.item[href="${CSS.escape(wanted)}"]`);
  if (item instanceof HTMLElement) {
    arrival.disconnect();
    item.focus();
  }
});

/** Coming back to a list puts the focus, and so the viewport, where it was, unless the user has moved on by then. */
export function keepPlaceInLists() {
  addEventListener("click", ({ target }) => {
    const link = target instanceof Element && target.closest("main a.item:not(.button)")?.getAttribute("href");
    if (link) {
      exits.set(address(), link);
    }
  });
  addEventListener("hashchange", () => {
    arrival.disconnect();
    wanted = exits.get(address()) ?? "";
    if (exits.delete(address())) {
      arrival.observe(document.body, { childList: true, subtree: true });
    }
  });
  for (const input of ["keydown", "pointerdown", "wheel"]) {
    addEventListener(input, () => arrival.disconnect(), { passive: true });
  }
}
