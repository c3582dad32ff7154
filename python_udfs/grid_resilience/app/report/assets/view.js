// What sections are made of. Text only ever becomes a text node, so nothing in the data can act as markup.
function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === "function") made.addEventListener(name, value);
    else if (known(value) && value !== false) made.setAttribute(name, value);
  }
  made.append(...present(children));
  return made;
}

// Whatever is false or empty is a part that the data does not support.
const present = (parts) => parts.flat(Infinity).filter(Boolean);
const precedes = (one, other) => Boolean(one.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING);
const paragraph =
  (style) =>
  (...parts) =>
    sentences(...parts) && element("p", { class: style }, sentences(...parts));
const [text, note, caution] = [null, "note", "caution"].map(paragraph);
const button = (label, about, click) =>
  element("button", { type: "button", "aria-label": about && `${label}: ${about}`, click }, label);
const titled = (title, ...parts) => present(parts).length > 0 && [element("h3", null, title), parts];
const beside = (...parts) => present(parts).length > 0 && element("div", { class: "beside" }, parts);

function keyFigures(...figures) {
  const item = ([value, meaning]) =>
    element("li", null, element("strong", null, value), " ", element("span", null, meaning));
  return element("ul", { class: "key-figures" }, figures.filter(([value]) => value !== UNKNOWN).map(item));
}

// Each sentence of the rows' notes once, after the names of the rows that it is about, unless it is about all.
function notes(list, name) {
  const subjects = new Map();
  for (const row of list) {
    for (const sentence of row?.note?.split(/(?<=\.) (?=[A-Z])/) ?? []) {
      subjects.set(sentence, [...(subjects.get(sentence) ?? []), name?.(row)]);
    }
  }
  const paragraphs = new Map();
  for (const [sentence, names] of subjects) {
    const lead = !name || names.length === list.length ? "" : `${listed([...new Set(names)])}:`;
    paragraphs.set(lead, sentences(paragraphs.get(lead), sentence));
  }
  const all = [...paragraphs].map(([lead, rest]) => note(lead, rest));
  const more = all.length > 7 ? all.splice(5) : [];
  return [
    all,
    more.length > 0 && element("details", null, element("summary", null, `${counted(more.length, "more note")}`), more),
  ];
}

let statusTimer;
function announce(message) {
  const status = document.getElementById("status");
  status.textContent = message;
  clearTimeout(statusTimer);
  statusTimer = setTimeout(() => (status.textContent = ""), 4000);
}

// The choices of all menus live in the address, after the #. A section is drawn again when one that it read changes.
let state = new URLSearchParams();
let drawing = { id: "", keys: new Set(), choices: new Map() };

function address(changes) {
  const next = new URLSearchParams(state);
  next.delete("at");
  for (const [key, value] of Object.entries(changes)) known(value) ? next.set(key, value) : next.delete(key);
  return `#${next}`;
}

// A link keeps the other choices as they are when it is followed, or copied.
function link(label, to) {
  // A link to a part leads out of a storm's page that is shown alone.
  const changes = () => ({ ...(state.get("show") === "event" && { show: null }), ...to });
  const refresh = ({ currentTarget }) => (currentTarget.href = address(changes()));
  function click(event) {
    refresh(event);
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    followLink(changes());
  }
  return element("a", { href: address(changes()), click, focus: refresh, pointerenter: refresh }, label);
}

// Returns the value chosen and its menu. Where the address names none of the options, the first stands in.
function choose(key, label, options) {
  drawing.keys.add(key);
  if (!options.length) return [];
  const [value, name] = options.find(([each]) => String(each) === state.get(key)) ?? options[0];
  const change = ({ target }) => followMenu(target);
  const items = options.map(([each, shown]) => element("option", { value: each, selected: each === value }, shown));
  const select = element("select", { id: `${drawing.id}-${key}`, name: key, autocomplete: "off", change }, items);
  const printed = element("span", { class: "on-paper" }, name);
  drawing.choices.set(key, { label, value: String(value), name, menuId: options.length > 1 && select.id });
  return [
    value,
    options.length > 1 && element("label", { class: "menu" }, element("span", null, label), select, printed),
  ];
}

const menus = (...all) => present(all).length > 0 && element("div", { class: "menus" }, all);

const areas = rows("areas").filter((area) => area.is_shown);
// Counts of customers out name a county by its FIPS code.
const AREA = !facts.has_counts ? "Area" : areas.every(({ area }) => /^\d{5}$/.test(area)) ? "County" : "Place";
const WHOLE = {
  Area: "The whole utility",
  County: areas.length > 1 ? "All the counties" : "The county",
  Place: areas.length > 1 ? "All the places" : "The place",
}[AREA];
const areaName = (area) => ({ all: WHOLE, unassigned: "Not in any area" })[area.area] ?? area.label;
const areaOptions = areas.map((area) => [area.area, areaName(area)]);

// `hasWhole` says whether the section has results for the whole utility.
function chooseArea(hasWhole) {
  const others = areaOptions.filter(([area]) => area !== "all");
  if (hasWhole) return choose("area", AREA, [["all", WHOLE], ...(others.length > 1 ? others : [])]);
  return choose("area", AREA, areaOptions);
}

const investments = rows("investments");
const scenarioName = (scenario) => (first("investments", { scenario })?.is_plan ? "The plan" : scenario);
const chooseScenario = () =>
  choose(
    "scenario",
    "Scenario",
    investments.map(({ scenario }) => [scenario, scenarioName(scenario)]),
  );

// What to say under a figure that other defensible settings move by more than chance does.
function sensitive(where, write = number) {
  const row = first("sensitive", { scenario: null, year: null, ...where });
  return row && `sensitive: ${write(row.lowest_value)} to ${write(row.highest_value)}`;
}
const SENSITIVE = "A figure marked sensitive moves that far under other fair choices, which the appendix lists.";
