// Puts the sections on the page, with their contents list. The parts of the appendix are folded until asked for.
const sections = [];
const section = (id, title, build) => sections.push({ id, title, build });
const appendix = (id, title, build) => sections.push({ id, title, build, isAppendix: true });
const onPage = () => sections.filter(({ node }) => node.isConnected);

// A section with nothing to say is left out. `menu` is the one that was just used, if any.
function fill(each, menu) {
  drawing = { id: each.id, keys: new Set(), choices: new Map() };
  const parts = present([each.build()]);
  Object.assign(each, { keys: drawing.keys, choices: drawing.choices });
  each.node ??= element("section", { id: each.id });
  each.heading ??= element("h2", { tabindex: -1 }, each.isAppendix ? foldButton(each) : each.title);
  each.node.querySelectorAll(".chart").forEach((box) => Plotly.purge(box));
  replaceAround(menu, each.node, element("section", null, each.heading, parts));
  return parts.length > 0;
}

// A menu that left the page even for an instant would close, and forget the letters typed into it.
function replaceAround(menu, old, fresh) {
  const children = [...fresh.childNodes];
  const twin = menu && fresh.querySelector(`#${menu.id}`);
  const kept = twin && [...old.childNodes].find((child) => child.contains(menu));
  if (!kept) return old.replaceChildren(...children);
  const at = children.findIndex((child) => child.contains(twin));
  [...old.childNodes].filter((child) => child !== kept).forEach((child) => child.remove());
  kept.before(...children.slice(0, at));
  kept.after(...children.slice(at + 1));
  if (kept !== menu) replaceAround(menu, kept, children[at]);
}

function foldButton({ id, title }) {
  function toggle() {
    const isOpen = unfolded().includes(id);
    unfold(isOpen ? unfolded().filter((other) => other !== id) : [...unfolded(), id]);
    rewriteAddress({ at: isOpen ? "appendix" : id, show: null });
    drawSoon();
  }
  return button(title, null, toggle);
}

const appendixParts = () => onPage().filter(({ isAppendix }) => isAppendix);
const unfolded = () => appendixParts().flatMap(({ id, node }) => (node.matches(".folded") ? [] : id));

// Opens these parts of the appendix, and folds the others. The charts of a folded part are not drawn.
function unfold(ids) {
  for (const { id, node, heading } of appendixParts()) {
    node.classList.toggle("folded", !ids.includes(id));
    heading.firstChild.ariaExpanded = ids.includes(id);
  }
  fitTables();
}

// "event" shows one storm's page alone, and "all" opens the whole appendix.
function show(part, ids) {
  document.body.dataset.show = part === "event" && document.getElementById("event") ? part : "";
  unfold(part === "all" ? sections.map(({ id }) => id) : ids);
}

function contents() {
  const list = (isAppendix) =>
    onPage()
      .filter((each) => Boolean(each.isAppendix) === isAppendix)
      .map(({ id, title }) => element("li", null, link(title, { at: id })));
  return element(
    "nav",
    { id: "contents", "aria-label": "Contents" },
    element("div", null, element("h2", null, "Contents"), element("ul", null, list(false))),
    element("div", null, element("h2", null, "Appendix"), element("ul", null, list(true))),
    element(
      "p",
      { class: "tools" },
      button("Print the main part", null, () => printPart("main")),
      button("Print with the appendix", null, () => printPart("all")),
    ),
  );
}

function start() {
  state = readAddress();
  const main = document.querySelector("main");
  const end = element(
    "p",
    { class: "note on-paper", id: "end" },
    "This copy shows what the menus had picked. The report's file has the other choices, every row of the shortened tables, and the appendix on method and checks.",
  );
  const rest = element(
    "div",
    { id: "appendix" },
    element("h2", { class: "kicker" }, "Appendix: details, method and checks"),
  );
  for (const each of sections) if (fill(each)) (each.isAppendix ? rest : main).append(each.node);
  main.append(end, rest);
  document.getElementById("opening").after(contents());
  document.body.prepend(element("p", { id: "to-contents" }, link("Contents", { at: "contents" })));
  for (const question of document.querySelectorAll("#opening a")) {
    const at = question.hash.slice(1);
    question.replaceWith(document.getElementById(at) ? link(question.textContent, { at }) : question.textContent);
  }
  addEventListener("beforeprint", fitToPaper);
  addEventListener("afterprint", fitToScreen);
  addEventListener("resize", () => (fitTables(), drawSoon()));
  addEventListener("scroll", drawSoon);
  followAddress();
}
