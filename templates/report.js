// Lets a reader sort and filter the summary. Without this the page is complete, in the deck's order.
"use strict";

function makeSortable(table) {
  const body = table.tBodies[0];
  const headers = [...table.tHead.rows[0].cells];
  const names = new Intl.Collator("en", { numeric: true });
  headers.forEach((header, column) => {
    const numeric = header.classList.contains("right");
    const text = (row) => row.cells[column].textContent;
    const figure = (row) => Number(text(row).replace("×10", "e").replaceAll("−", "-")) || 0;
    const compare = numeric ? (a, b) => figure(a) - figure(b) : (a, b) => names.compare(text(a), text(b));
    const button = document.createElement("button");
    button.append(...header.childNodes);
    header.append(button);
    button.addEventListener("click", () => {
      const before = header.getAttribute("aria-sort");
      const descending = before ? before === "ascending" : numeric; // the greatest ratio first
      headers.forEach((each) => each.removeAttribute("aria-sort"));
      header.setAttribute("aria-sort", descending ? "descending" : "ascending");
      body.append(...[...body.rows].sort((a, b) => (descending ? compare(b, a) : compare(a, b))));
    });
  });
}

function makeFilterable(grid) {
  const rows = [...grid.querySelector("tbody").rows];
  const controls = document.createElement("div");
  controls.className = "controls";
  controls.innerHTML = `
    <input type="search" placeholder="Filter by name, position or load" aria-label="Filter" size="30">
    <label><input type="checkbox"> Failures only</label> <output></output>`;
  const [search, failuresOnly] = controls.querySelectorAll("input");
  const apply = () => {
    const words = search.value.toLowerCase().split(/\s+/);
    for (const row of rows) {
      const text = [...row.cells].map((cell) => cell.textContent.toLowerCase()).join(" ");
      row.hidden = !words.every((word) => text.includes(word)) || (failuresOnly.checked && !row.querySelector(".fail"));
    }
    const shown = rows.filter((row) => !row.hidden).length;
    const hiddenFailures = rows.filter((row) => row.hidden && row.querySelector(".fail")).length;
    controls.querySelector("output").value =
      `Showing ${shown} of ${rows.length}` + (hiddenFailures ? ` (${hiddenFailures} failing not shown)` : "");
  };
  controls.addEventListener("input", apply);
  apply();
  grid.before(controls);
}

for (const grid of document.querySelectorAll(".grid.summary")) {
  makeSortable(grid.querySelector("table"));
  makeFilterable(grid);
}
