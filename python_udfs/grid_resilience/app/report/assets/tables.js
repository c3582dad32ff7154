// Tables. A column gives each row's cell: its `value`, how it is `shown`, and the small print under it.
const valueOf = (get, row) => (typeof get === "function" ? get(row) : row[get]);

const BY_CURVE = "A range by curve spans the curves of outages against the weather that were tried.";

function label(header, get, { small, to } = {}) {
  const cell = (row) => ({
    value: valueOf(get, row),
    shown: valueOf(get, row) ?? UNKNOWN,
    small: [small && valueOf(small, row)],
    to: to?.(row),
  });
  return { header, cell };
}

// The column `name`, with its range where the row has one. `of` finds the row that holds it, and `also` adds a remark.
// So does `doubt`, for a figure that is sensitive.
function figure(header, name, write = number, { of = (row) => row, also, doubt } = {}) {
  function cell(whole) {
    const row = of(whole) ?? {};
    const fits = write(row[`${name}_fit_low`]) !== write(row[`${name}_fit_high`]) && span(row, `${name}_fit`, write);
    const doubted = known(row[name]) && doubt?.(row);
    const remarks = [fits && `by ${row.zone_kind ?? "wind"} curve: ${fits}`, known(row[name]) && also?.(row), doubted];
    const ends = [row[`${name}_low`], row[`${name}_high`]];
    const small = [span(row, name, write), ...remarks];
    return { value: row[name], shown: write(row[name]), ends, remarks, small, doubted, fits, write };
  }
  return { header, cell, isNumber: true };
}

// Columns that hold nothing are left out, and so is a table without figures. Past `most` rows, a button shows the rest.
// `area` says whose figures a copy holds, where that is not the area chosen above.
function table(title, list, allColumns, { caption, most = Infinity, area } = {}) {
  const columns = present(allColumns)
    .map((column) => ({ ...column, cells: list.map(column.cell) }))
    .filter((column) => column.cells.some((cell) => known(cell.value)));
  if (
    !list.length ||
    (present(allColumns).some((column) => column.isNumber) && !columns.some((column) => column.isNumber))
  )
    return null;

  function cell({ header, isNumber, cells }, n, position) {
    const { shown, small, to } = cells[n];
    const content = element(
      "div",
      null,
      to ? link(shown, to) : String(shown),
      present(small).map((line) => element("small", null, line)),
    );
    return element(
      position ? "td" : "th",
      { class: isNumber && "n", scope: !position && "row", "data-label": header },
      content,
    );
  }
  const line = (n) =>
    element(
      "tr",
      { class: n >= most && "more" },
      columns.map((column, position) => cell(column, n, position)),
    );
  const headers = columns.map(({ header, isNumber }) =>
    element("th", { class: isNumber && "n", scope: "col" }, header),
  );
  const isLong = list.length > most;
  const has = (remark) => columns.some(({ cells }) => cells.some((each) => each[remark]));
  const showAll = ({ target }) => {
    target.textContent = block.classList.toggle("shortened") ? `Show all ${count(list.length)}` : "Show fewer";
    fitTables(block.parentElement);
    drawSoon();
  };
  const block = element(
    "div",
    { class: isLong ? "table shortened" : "table" },
    element(
      "div",
      { class: "title" },
      element("h4", null, title),
      button("Copy table", title, () => copyFigures(block, title, columns.flatMap(columnFields), area)),
    ),
    element(
      "table",
      { "aria-label": title },
      element("thead", null, element("tr", null, headers)),
      element(
        "tbody",
        null,
        list.map((_, n) => line(n)),
      ),
    ),
    isLong &&
      element(
        "p",
        { class: "note" },
        element("span", { class: "when-shortened" }, `The first ${most} of ${count(list.length)}. `),
        button(`Show all ${count(list.length)}`, null, showAll),
      ),
    paragraph("note caption")(caption, has("fits") && BY_CURVE, has("doubted") && SENSITIVE),
  );
  return block;
}

// The unit that a way of writing numbers shows beside them, and that a plain number would lose.
function unitOf(write) {
  const one = String(write?.(1));
  return /^100\b.*%/.test(one) ? "fraction of 1" : one.match(/\$|%|hours|minutes|mph/)?.[0];
}

// Every row, with plain numbers, and with ranges and remarks in columns of their own.
function columnFields({ header: bare, isNumber, cells }) {
  const units = cells.map((cell) => unitOf(cell.write));
  const isMixed = new Set(units).size > 1;
  const header = isMixed || !units[0] || says(bare, units[0]) ? bare : `${bare} (${units[0]})`;
  return [
    [header, cells.map((cell) => cell.value)],
    [`${header}, unit`, isMixed ? units : []],
    [`${header}, low`, cells.map((cell) => cell.ends?.[0])],
    [`${header}, high`, cells.map((cell) => cell.ends?.[1])],
    [`${header}, remark`, cells.map((cell) => present(isNumber ? cell.remarks : cell.small).join("; ") || null)],
  ];
}

// A table that is too wide for its place becomes a list of cards, so nothing scrolls sideways or is cut.
function fitTables(within = document) {
  const blocks = [...within.querySelectorAll(".table")];
  blocks.forEach((block) => block.classList.remove("stacked"));
  const wide = blocks.filter((block) => block.querySelector("table").offsetWidth > block.clientWidth + 1);
  wide.forEach((block) => block.classList.add("stacked"));
}
