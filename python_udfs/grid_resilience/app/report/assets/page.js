// Puts the sections on the page, keeps them in step with the address, and gets them ready for paper.
const SHEET_PIXELS = 920;
const sections = [];
const section = (id, title, build) => sections.push({ id, title, build });
const appendix = (id, title, build) => sections.push({ id, title, build, isAppendix: true });

// A section with nothing to say is left out.
function fill(each) {
  drawing = { id: each.id, keys: new Set() };
  const parts = present([each.build()]);
  each.keys = drawing.keys;
  each.node ??= element("section", { id: each.id });
  each.node.querySelectorAll(".chart").forEach((box) => Plotly.purge(box));
  each.node.replaceChildren(element("h2", { tabindex: -1 }, each.title), ...parts);
  return parts.length > 0;
}

function readAddress() {
  const fragment = location.hash.slice(1);
  // A bare name, as in the opening page's links, moves to that section and changes no choice.
  if (!fragment || fragment.includes("=")) return new URLSearchParams(fragment);
  history.replaceState(null, "", address({ at: fragment }));
  return new URLSearchParams(location.hash.slice(1));
}

// `menu` is the one that was just used. It keeps the focus and its place on the screen.
function follow(menu) {
  const [before, top] = [state, menu?.getBoundingClientRect().top];
  state = readAddress();
  const hasChanged = (key) => before.get(key) !== state.get(key);
  sections.filter(({ node, keys }) => node.isConnected && [...keys].some(hasChanged)).forEach(fill);
  show(state.get("show"));
  const again = menu && document.getElementById(menu.id);
  const target = sections.find(({ id, node }) => id === state.get("at") && node.isConnected)?.node;
  if (again) {
    again.focus({ preventScroll: true });
    scrollBy(0, again.getBoundingClientRect().top - top);
  } else if (target) {
    target.scrollIntoView();
    target.firstChild.focus({ preventScroll: true });
  }
  drawSoon();
}

// "event" shows the major event's page alone. "all" puts the appendix on paper too.
function show(part) {
  document.body.dataset.show = part === "event" && !document.getElementById("event") ? "" : (part ?? "");
  fitTables();
}

function printPart(part) {
  show(part);
  print();
}

function contents() {
  const list = (isAppendix) =>
    sections
      .filter((each) => each.node.isConnected && Boolean(each.isAppendix) === isAppendix)
      .map(({ id, title }) => element("li", null, link(title, { at: id })));
  return element(
    "nav",
    { "aria-label": "Contents" },
    element("div", null, element("h2", null, "Contents"), element("ul", null, list(false))),
    element("div", null, element("h2", null, "Appendix"), element("ul", null, list(true))),
    element(
      "p",
      null,
      button("Print the main part", null, () => printPart("")),
      " ",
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
    element("p", { class: "kicker" }, "Appendix: details, method and checks"),
  );
  for (const each of sections) if (fill(each)) (each.isAppendix ? rest : main).append(each.node);
  main.append(end, rest);
  document.getElementById("opening").after(contents());
  for (const question of document.querySelectorAll("#opening a")) {
    if (!document.querySelector(question.hash)) question.replaceWith(...question.childNodes);
  }

  // Charts do not follow the paper's width by themselves.
  let shrunk = [];
  addEventListener("beforeprint", () => {
    document.body.classList.add("printing");
    document.querySelectorAll("#appendix details, #event details").forEach((more) => (more.open = true));
    fitTables();
    undrawn().forEach(draw);
    // A first page with much to say is shrunk a little, so that it keeps to one sheet.
    const page = document.getElementById(document.body.dataset.show === "event" ? "event" : "opening");
    const zoom = Math.min(SHEET_PIXELS / (page.offsetTop + page.offsetHeight), 1);
    shrunk = [document.querySelector("header"), page];
    shrunk.forEach((part) => (part.style.zoom = zoom));
    // Shrinking leaves its charts more width to fill.
    undrawn().forEach(draw);
  });
  addEventListener("afterprint", () => {
    document.body.classList.remove("printing");
    shrunk.forEach((part) => (part.style.zoom = ""));
    show(state.get("show"));
    drawSoon();
  });
  addEventListener("resize", () => (fitTables(), drawSoon()));
  addEventListener("hashchange", () => follow());
  follow();
}
