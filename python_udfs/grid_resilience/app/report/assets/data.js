// The marts' rows, as packing.py wrote them. A column that holds nothing is absent, so test values with `known`.
const { facts, tables: packed } = JSON.parse(document.getElementById("data").textContent);
const unpacked = new Map();
const known = (value) => value !== null && value !== undefined;

function unpack({ length, columns }) {
  const all = Array.from({ length }, () => ({}));
  for (const [name, column] of Object.entries(columns)) {
    all.forEach((row, n) => (row[name] = column.texts ? column.texts[column.at[n]] : column[n]));
  }
  return all;
}

function rows(name, where = {}) {
  if (!unpacked.has(name)) unpacked.set(name, unpack(packed[name]));
  const tests = Object.entries(where);
  return unpacked.get(name).filter((row) => tests.every(([column, value]) => (row[column] ?? null) === value));
}

const first = (name, where) => rows(name, where)[0];
const having = (list, column) => list.filter((row) => known(row[column]));
const distinct = (list, column) => [...new Set(list.map((row) => row[column]))];

// One row for each value of `key`, holding the rows that share it under their value of `across`.
function pivot(list, key, across) {
  const groups = new Map();
  for (const row of list) {
    if (!groups.has(key(row))) groups.set(key(row), { ...row, cells: new Map() });
    groups.get(key(row)).cells.set(row[across], row);
  }
  return [...groups.values()];
}
