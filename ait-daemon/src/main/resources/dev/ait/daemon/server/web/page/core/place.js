/**
 * For each address, the list link that was last followed from it.
 * @type {Map<string, string>}
 */
const exits = new Map();

let wanted = "";

const address = () => location.hash || "#/";

/** Waits for the link to appear, because a list loads some time after the address changes. */
const arrival = new MutationObserver(() => {
  const item = document.querySelector(`main a.item[href="${CSS.escape(wanted)}"]`);
  if (item instanceof HTMLElement) {
    arrival.disconnect();
    item.focus();
  }
});

/** Restores the focus, and so the scroll position, on returning to a list, unless the user has moved on by then. */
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
