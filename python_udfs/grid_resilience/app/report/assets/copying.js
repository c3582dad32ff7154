// Tables and charts as they leave the report: as cells on the clipboard, or as a picture.

// Whose figures a table or chart holds, the choices behind it and its caveats. `area` overrides the menu's.
function particulars(block, area) {
  const part = block.closest("section");
  const above = [...part.querySelectorAll(".menus")].filter((row) => precedes(row, block));
  // The area holds from its menu on, and any other choice until the next row of menus.
  const applies = ([key, { menuId }]) =>
    !menuId || (key === "area" ? above : above.slice(-1)).some((row) => row.querySelector(`#${menuId}`));
  const choices = new Map([...sections.find(({ node }) => node === part).choices].filter(applies));
  const whose = area ?? choices.get("area")?.name ?? WHOLE;
  choices.delete("area");
  const said = (nodes) => [...nodes].map((node) => node.textContent.replace(/\s+/g, " ").trim());
  const breaks = [...part.querySelectorAll(".menus, h3")];
  const isNear = (node) => breaks.every((each) => precedes(each, node) === precedes(each, block));
  return {
    about: present([
      said(document.querySelectorAll("h1")),
      whose,
      [...choices.values()].map(({ label, name }) => `${label}: ${name}`),
    ]).join(" · "),
    caveats: said([
      ...document.querySelectorAll("header .banner"),
      ...part.querySelectorAll(".caution, .caveat"),
      ...block.querySelectorAll("figcaption, .caption"),
      ...[...part.querySelectorAll(":scope > .note, :scope > details > .note")].filter(isNear),
      ...document.querySelectorAll(".subtitle"),
    ]),
  };
}

// `fields` are pairs of a header and its values. The particulars go below, so that the headers are the first row.
function copyFigures(block, title, fields, area) {
  const filled = fields.filter(([, values]) => values.some(known));
  const { about, caveats } = particulars(block, area);
  const lines = [
    filled.map(([header]) => header),
    ...filled[0][1].map((_, n) => filled.map(([, values]) => values[n])),
    ...["", title, about, ...caveats].map((line) => [line]),
  ];
  return copy({
    "text/plain": lines.map((line) => line.map(plainCell).join("\t")).join("\n"),
    "text/html": `<meta charset="utf-8">${
      element(
        "table",
        null,
        lines.map((line) => element("tr", null, line.map(typedCell))),
      ).outerHTML
    }`,
  });
}

// A spreadsheet takes these first signs for a formula or a quoted cell. An apostrophe keeps the cell as text.
const inert = (words) =>
  words
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .replace(/^(?=[=+\-@"＝＋－＠])/, "'");
const isTime = (words) => /^\d{4}-\d\d-\d\d \d\d:\d\d$/.test(words);

// It would also turn names such as 0012, 3-4 and 1E5 into other numbers, or dates.
function plainCell(value) {
  if (typeof value !== "string") return value ?? "";
  const words = inert(value);
  const wouldChange = /^[\d.][\d.,:/eE%-]*$/.test(words) && (String(Number(words)) !== words || words.length > 15);
  return wouldChange ? `'${words}` : words;
}

// Spreadsheets prefer the clipboard's HTML, where a cell can state its type: by style to Excel, by sdnum to LibreOffice.
function typedCell(value) {
  if (typeof value !== "string") return element("td", { sdval: value }, String(value ?? ""));
  return element("td", isTime(value) ? null : { style: "mso-number-format:'\\@'", sdnum: "1033;0;@" }, inert(value));
}

async function copy(forms) {
  const each = Object.entries(forms);
  try {
    const blobs = each.map(([type, content]) => [type, new Blob([content], { type })]);
    await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
  } catch {
    // A page from a plain http address, or in a frame, has only the older way.
    const fill = (event) => (each.forEach((form) => event.clipboardData.setData(...form)), event.preventDefault());
    document.addEventListener("copy", fill);
    const isCopied = document.execCommand("copy");
    document.removeEventListener("copy", fill);
    if (!isCopied) return announce("The browser does not allow copying here.");
  }
  announce("The figures are copied. Paste them into a spreadsheet.");
}

const says = (words, part) => words.toLowerCase().includes(part.toLowerCase());
const seriesHeader = (name, unit) =>
  says(name, unit) ? name : unit.startsWith(`${name} (`) ? unit : `${unit}: ${name}`;

// A chart's points as fields: a column for each series where they share their places along the axis, or else a row
// for each point.
function chartFields(traces, layout) {
  const [along, across] = traces.some((each) => each.orientation === "h") || layout.yaxis.names ? "yx" : "xy";
  const base = layout[`${along}axis`];
  const baseTitle = base.title.text || base.called || (base.type === "date" ? "Time" : "Name");
  const series = traces.map((each) => {
    const bar = each[`error_${across}`];
    const dots = each[along].map((at, n) => ({
      at,
      value: each[across][n],
      low: known(bar?.arrayminus?.[n]) ? each[across][n] - bar.arrayminus[n] : null,
      high: known(bar?.array?.[n]) ? each[across][n] + bar.array[n] : null,
      remark: each.meta?.remarks?.[n],
    }));
    const { title, called } = layout[each.yaxis === "y2" ? "yaxis2" : `${across}axis`];
    const unit = called ?? title.text;
    const name = each.meta?.name ?? each.name;
    return { name, unit, dots: (each.meta?.dots ?? dots).filter(({ at }) => known(at)) };
  });
  const named = (at) => base.names?.[at] ?? at;
  const fields = (header, dots) => [
    [header, dots.map((dot) => dot?.value)],
    ...["low", "high", "remark"].map((part) => [`${header}, ${part}`, dots.map((dot) => dot?.[part])]),
  ];
  const places = [...new Set(series.flatMap(({ dots }) => distinct(dots, "at")))];
  if (series.every(({ dots }) => distinct(dots, "at").length === dots.length)) {
    if (base.type !== "category" || base.categoryorder) places.sort((one, other) => (one < other ? -1 : 1));
    const columns = series.flatMap(({ name, unit, dots }) => {
      const byPlace = new Map(dots.map((dot) => [dot.at, dot]));
      return fields(
        seriesHeader(name, unit ?? ""),
        places.map((at) => byPlace.get(at)),
      );
    });
    return [[baseTitle, places.map(named)], ...columns];
  }
  const all = series.flatMap(({ name, unit, dots }) => dots.map((dot) => ({ ...dot, name, unit })));
  const units = distinct(series, "unit");
  return [
    ["Series", all.map(({ name }) => name)],
    [baseTitle, all.map(({ at }) => named(at))],
    ...fields((units.length === 1 && units[0]) || "Value", all),
    ["Unit", all.map(({ unit }) => (units.length > 1 ? unit : null))],
  ];
}

const PICTURE = { width: 900, margin: 24, scale: 2 };

// The chart is drawn afresh, so that a phone saves the same picture as a desk.
async function savePicture(box) {
  const spec = specs.get(box);
  const { about, caveats } = particulars(box.closest("figure"), spec.area);
  const { width, margin, scale } = PICTURE;
  const size = { width: width - 2 * margin, height: spec.height + 120 };
  const easel = element("div", { class: "easel", style: `width: ${size.width}px; height: ${size.height}px` });
  specs.set(easel, spec);
  document.body.append(easel);
  draw(easel);
  const image = element("img", { src: await Plotly.toImage(easel, { format: "png", scale, ...size }) });
  const family = getComputedStyle(easel).fontFamily;
  Plotly.purge(easel);
  easel.remove();
  await image.decode();

  const canvas = element("canvas");
  const brush = canvas.getContext("2d");
  const written = [];
  let top = margin;
  function write(words, pixels, weight = 400) {
    brush.font = `${weight} ${pixels}px ${family}`;
    for (const line of wrapped(words, (some) => brush.measureText(some).width <= size.width)) {
      written.push({ line, font: brush.font, y: top + pixels });
      top += 1.4 * pixels;
    }
  }
  write(spec.title, 20, 600);
  write(about, 14);
  const chartTop = top + 8;
  top = chartTop + size.height + 8;
  caveats.forEach((caveat) => write(caveat, 12));

  Object.assign(canvas, { width: scale * width, height: scale * (top + margin) });
  brush.scale(scale, scale);
  brush.fillStyle = "#fff";
  brush.fillRect(0, 0, canvas.width, canvas.height);
  brush.drawImage(image, margin, chartTop, size.width, size.height);
  brush.fillStyle = INK.color;
  for (const { line, font, y } of written) Object.assign(brush, { font }).fillText(line, margin, y, size.width);
  const name = [spec.title, ...about.split(" · ").slice(1)].join(" ").toLowerCase();
  const download = `${(name.match(/[\p{L}\p{N}]+/gu) ?? []).join("-").slice(0, 100)}.png`;
  element("a", { href: canvas.toDataURL(), download }).click();
  announce("The chart is saved as a picture.");
}

function wrapped(words, fits) {
  const lines = [];
  for (const word of words.split(" ")) {
    lines.push(lines.length && fits(`${lines.at(-1)} ${word}`) ? `${lines.pop()} ${word}` : word);
  }
  return lines;
}
