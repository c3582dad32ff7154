// Printing. The browser's own command prints the main part, and those parts of the appendix that are open.
const SHEET_PIXELS = 920;
let onScreen;

// `part` is "main", "all" or "event".
function printPart(part) {
  onScreen = whereabouts();
  show(part, []);
  print();
}

const firstSheet = () => [
  document.querySelector("header"),
  document.getElementById(document.body.dataset.show || "opening"),
];

// Charts do not follow the paper's width by themselves.
function fitToPaper() {
  onScreen ??= whereabouts();
  document.body.classList.add("printing");
  document.querySelectorAll("#appendix details, #event details").forEach((more) => (more.open = true));
  fitTables();
  // A first sheet with much to say is shrunk a little, so that it keeps to one.
  const last = firstSheet().at(-1);
  const zoom = Math.min(SHEET_PIXELS / (last.offsetTop + last.offsetHeight), 1);
  firstSheet().forEach((part) => (part.style.zoom = zoom));
  undrawn().forEach(draw);
}

function fitToScreen() {
  document.body.classList.remove("printing");
  firstSheet().forEach((part) => (part.style.zoom = ""));
  show(state.get("show"), onScreen.unfolded);
  returnTo(onScreen);
  onScreen = null;
  drawSoon();
}
