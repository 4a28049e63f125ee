"use strict";
const table = document.getElementById("member-list"), controls = document.getElementById("filters");
const rows = [...table.tBodies], headers = [...table.tHead.rows[0].cells];
const severities = ["info", "pass", "waived", "unchecked", "fail"];
const collator = new Intl.Collator(document.documentElement.lang, {numeric: true});

function applyFilters() {
  const [status, storey, section, check] = [...controls.querySelectorAll("select")].map(select => select.value);
  for (const row of rows) {
    const results = row.dataset.checks.split(" ").map(pair => pair.split(":"));
    // With a check selected, the status is that of the check.
    const rowStatus = check ? results.find(([index]) => index === check)?.[1] : row.dataset.status;
    row.hidden = !rowStatus || (status && rowStatus !== status)
      || (storey && row.dataset.storey !== storey) || (section && row.dataset.section !== section);
  }
  controls.querySelector("output").value = `${rows.filter(row => !row.hidden).length} / ${rows.length}`;
}

function getSeverity(element) {
  const rank = severities.findIndex(name => element.classList.contains(name));
  const ratio = parseFloat(element.textContent.replace(">", ""));
  return 1e4 * rank + (Number.isNaN(ratio) ? (severities[rank] === "fail" ? 1e3 : 0) : ratio);
}

function sortRows(header) {
  const index = headers.indexOf(header), isText = !("severity" in header.dataset);
  const isAscending = header.ariaSort ? header.ariaSort === "descending" : isText;
  const keys = new Map(rows.map(row => {
    const cell = row.rows[0].cells[index];
    return [row, isText ? cell.textContent : getSeverity(cell.querySelector(".tag") ?? cell)];
  }));
  const compare = isText ? collator.compare : (first, second) => first - second;
  table.append(...rows.toSorted((first, second) => (isAscending ? 1 : -1) * compare(keys.get(first), keys.get(second))));
  for (const other of headers) other.ariaSort = null;
  header.ariaSort = isAscending ? "ascending" : "descending";
}

for (const header of headers) {
  const button = document.createElement("button");
  button.append(...header.childNodes);
  button.addEventListener("click", () => sortRows(header));
  header.append(button);
}
controls.addEventListener("change", applyFilters);
controls.hidden = false;
applyFilters();
