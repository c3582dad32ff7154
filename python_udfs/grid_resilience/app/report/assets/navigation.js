// Keeps the page in step with the address. Each entry of the browser's history remembers where the reader was.
const FOCUSABLE = "a, button, select, summary, h2, h3";

function readAddress() {
  const fragment = location.hash.slice(1);
  // A bare name, as in the opening page's links, moves to that section and changes no choice.
  return new URLSearchParams(!fragment || fragment.includes("=") ? fragment : address({ at: fragment }).slice(1));
}

function followAddress() {
  history.scrollRestoration = "manual";
  let resting;
  addEventListener("scroll", () => {
    clearTimeout(resting);
    resting = setTimeout(() => onScreen || rewriteAddress(), 200);
  });
  addEventListener("popstate", arrive);
  arrive();
}

// Changes the current entry, so Back does not step through every turn of a menu.
function rewriteAddress(changes) {
  if (changes) state = new URLSearchParams(address(changes).slice(1));
  history.replaceState(whereabouts(), "", state.size ? `#${state}` : undefined);
}

// By loading the page, typing an address, or Back and Forward.
function arrive() {
  const place = history.state;
  redraw(readAddress());
  show(state.get("show"), place?.unfolded ?? []);
  sayMissing(missingKeys());
  place ? returnTo(place) : goToView();
  rewriteAddress();
  drawSoon();
}

// A link that leads to the address already shown still moves there.
function followLink(changes) {
  const before = String(state);
  rewriteAddress();
  choicesChanged(changes);
  show(state.get("show"), unfolded());
  goToView();
  history[String(state) === before ? "replaceState" : "pushState"](whereabouts(), "", `#${state}`);
  drawSoon();
}

// The menu keeps its place on the screen. The address leads to its section, or to the menu if that stands lower.
function followMenu(menu) {
  const [{ top }, part] = [menu.getBoundingClientRect(), menu.closest("section")];
  const isLower = [...part.querySelectorAll("figure, .table")].some((block) => precedes(block, menu));
  choicesChanged({ [menu.name]: menu.value, at: isLower ? menu.id : part.id }, menu);
  fitTables();
  scrollBy(0, menu.getBoundingClientRect().top - top);
  rewriteAddress();
  drawSoon();
}

// One choice may put another out of reach, as an area does its events. That one leaves the address.
function choicesChanged(changes, menu) {
  redraw(new URLSearchParams(address(changes).slice(1)), menu);
  const lost = missingKeys();
  sayMissing(lost.filter((key) => key in changes));
  lost.forEach((key) => state.delete(key));
}

function redraw(next, menu) {
  const before = state;
  state = next;
  const hasChanged = (key) => before.get(key) !== state.get(key);
  for (const each of onPage()) if ([...each.keys].some(hasChanged)) fill(each, menu);
}

const choosers = (key) => onPage().filter(({ choices }) => choices.has(key));
const taker = (key) => choosers(key).find(({ choices }) => choices.get(key).value === state.get(key));
const partNamed = (id) => document.querySelector(`main [id="${CSS.escape(id)}"]`);

// The keys of the address that ask for something which the report does not have.
function missingKeys() {
  const isThere = (key, value) => {
    if (key === "at") return partNamed(value);
    if (key === "show") return value === "all" || (value === "event" && partNamed(value));
    return taker(key) || (key === "area" && value === "all");
  };
  return [...state].filter(([key, value]) => !isThere(key, value)).map(([key]) => key);
}

function sayMissing(keys) {
  const said = keys.map((key) => {
    const instead = choosers(key)[0]?.choices.get(key);
    const kind = instead?.label.toLowerCase() ?? { at: "part", show: "view" }[key] ?? key;
    return sentences(
      `The link asks for the ${clipped(kind, 30)} “${clipped(state.get(key), 60)}”, which is not in this report.`,
      instead && `Shown instead: ${instead.name}.`,
    );
  });
  const close = button("Close", "the message on the link", () => sayMissing([]));
  document.getElementById("missing").replaceChildren(...(said.length ? [text(...said), close] : []));
}

// To the part that the address names, or else to the first with a menu for its last choice. The keyboard goes along.
function goToView() {
  const isAlone = document.body.dataset.show === "event";
  const menuOf = (key) => taker(key) && document.querySelector(`select[name="${key}"]`);
  const chosen = [...state.keys()].map(menuOf).findLast(Boolean)?.closest("section");
  const target = isAlone ? partNamed("event") : (partNamed(state.get("at")) ?? chosen);
  if (!target) return scrollTo(0, 0);
  unfold([...unfolded(), target.closest("section")?.id]);
  const covered = document.getElementById("missing").offsetHeight + 16;
  scrollTo(0, isAlone ? 0 : scrollY + target.getBoundingClientRect().top - covered);
  const heading = [...target.querySelectorAll("h2, h3")].find((each) => each.offsetParent);
  if (heading) heading.tabIndex = -1;
  (heading ?? target).focus({ preventScroll: true });
}

// Measured from a section's top, since the sections above may be longer or shorter on the reader's return.
function whereabouts() {
  const parts = [...document.querySelectorAll("main section, #contents")].filter((part) => part.offsetParent);
  const part = parts.find((each) => each.getBoundingClientRect().bottom > 0) ?? parts.at(-1);
  const holder = parts.find((each) => each.contains(document.activeElement));
  return {
    id: part.id,
    top: part.getBoundingClientRect().top,
    focus: holder && [holder.id, [...holder.querySelectorAll(FOCUSABLE)].indexOf(document.activeElement)],
    unfolded: unfolded(),
  };
}

function returnTo({ id, top, focus }) {
  scrollBy(0, (partNamed(id)?.getBoundingClientRect().top ?? top) - top);
  if (focus) partNamed(focus[0])?.querySelectorAll(FOCUSABLE)[focus[1]]?.focus({ preventScroll: true });
}
