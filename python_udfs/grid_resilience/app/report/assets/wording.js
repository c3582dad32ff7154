// Numbers and dates as a reader wants them. wording.py writes the opening page's alike.
const UNKNOWN = "–";
const MONTHS = "January February March April May June July August September October November December".split(" ");
const HISTORIES = "Small figures are the range had storms come more or less often.";
const INTERVALS = "Small figures are the range that chance leaves open, 19 times in 20.";

const orUnknown =
  (write) =>
  (value, ...rest) =>
    known(value) ? write(value, ...rest) : UNKNOWN;
const formats = new Map();
function formatted(value, options) {
  const key = JSON.stringify(options);
  if (!formats.has(key)) {
    formats.set(key, new Intl.NumberFormat("en-US", { roundingMode: "halfEven", ...options }));
  }
  return formats
    .get(key)
    .format(value)
    .replace(/^-(?=[0.]*$)/, "");
}
const fixed = (decimals) =>
  orUnknown((value) =>
    formatted(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals }).replace("-", "−"),
  );

const number = orUnknown((exact, digits = 3) => {
  const value = Number(formatted(exact, { maximumSignificantDigits: digits, useGrouping: false }));
  if (value === 0) return "0";
  const size = Math.floor(Math.log10(Math.abs(value)));
  if (size < -6 || size >= 12) {
    const power = [...String(size)].map((sign) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(sign)]).join("");
    return `${number(value / 10 ** size, digits)} × 10${power}`;
  }
  if (size >= 6) return size >= 9 ? `${number(value / 1e9, digits)} billion` : `${number(value / 1e6, digits)} million`;
  return fixed(Math.max(digits - 1 - size, 0))(value);
});
const count = fixed(0);
const given = orUnknown((value) => formatted(value, { maximumFractionDigits: 6 }));
const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
const amount = (size) => (size >= 0.1 && size < 100 ? fixed(2)(size) : number(size));
const money = orUnknown((value) => `${value < 0 ? "−" : ""}$${amount(Math.abs(value))}`);
const duration = orUnknown((hours) => (hours > 96 ? `${number(hours / 24, 2)} days` : `${number(hours, 2)} hours`));
const percent = orUnknown((value) => `${fixed(1)(value)}%`);
const share = orUnknown((value) => (value > 0 && value < 0.0005 ? "under 0.1%" : percent(100 * value)));
const change = orUnknown((value) => (value >= 0.05 ? "+" : "") + percent(value));

const span = (row, name, write = number) =>
  known(row[`${name}_low`]) && known(row[`${name}_high`])
    ? `${write(row[`${name}_low`])} to ${write(row[`${name}_high`])}`
    : "";
const bracketed = (label, text) => (text ? ` (${label} ${text})` : "");

// Dates and times arrive as text, already on the local clock.
const day = orUnknown((text) => `${Number(text.slice(8, 10))} ${MONTHS[text.slice(5, 7) - 1]} ${text.slice(0, 4)}`);
const moment = orUnknown((text) => `${day(text)} at ${text.slice(11, 16)}`);
const days = (from, to) =>
  from === to ? day(from) : `${from.slice(0, 7) === to.slice(0, 7) ? Number(from.slice(8)) : day(from)} to ${day(to)}`;
const year = (row) => `${row.year}${row.is_part_year ? "*" : ""}`;
const partYears = (list) => list.some((row) => row.is_part_year) && "* Part of the year.";

const words = (name) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
const sentences = (...parts) => parts.filter(Boolean).join(" ");
function listed(names, most = 3) {
  const parts = names.length > most ? [...names.slice(0, most), `${count(names.length - most)} more`] : names;
  const [comma, last] = parts.some((name) => name.includes(", ")) ? ["; ", "; and "] : [", ", " and "];
  return [parts.slice(0, -1).join(comma), parts.at(-1)].filter(Boolean).join(last);
}
