// Conveniences only: every page works without this file.
// @ts-check
"use strict";

/**
 * Gives the query line numbers and a shortcut, and puts the caret at an error.
 * @param {HTMLTextAreaElement} query
 */
function enhanceEditor(query) {
  const gutter = document.createElement("div");
  gutter.className = "gutter";
  gutter.setAttribute("aria-hidden", "true");
  query.before(gutter);
  const renumber = () => {
    gutter.textContent = query.value.split("\n").map((_, i) => i + 1).join("\n");
    gutter.scrollTop = query.scrollTop;
  };
  renumber();
  query.addEventListener("input", renumber);
  query.addEventListener("scroll", () => (gutter.scrollTop = query.scrollTop));
  query.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) query.form?.requestSubmit();
  });
  document.getElementById("shortcut")?.removeAttribute("hidden");

  if (query.dataset.line) {
    const lines = query.value.split("\n").slice(0, Number(query.dataset.line));
    // Columns count characters, and the caret counts UTF-16 units.
    lines.push([...(lines.pop() ?? "")].slice(0, Number(query.dataset.column) - 1).join(""));
    const caret = lines.join("\n").length;
    query.setSelectionRange(caret, caret);
    query.focus();
  }
}

/**
 * Previews a file that is dropped anywhere on the page.
 * @param {HTMLInputElement} input
 */
function enhanceUpload(input) {
  const zone = input.closest(".drop");
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    zone?.classList.add("over");
  });
  document.addEventListener("dragleave", () => zone?.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    zone?.classList.remove("over");
    const files = event.dataTransfer?.files;
    const onOtherInput = event.target instanceof HTMLInputElement && event.target !== input;
    if (!files?.length) return;
    event.preventDefault();
    if (onOtherInput && event.target.type === "file") {
      event.target.files = files;
      return;
    }
    input.files = files;
    input.form?.requestSubmit();
  });
}

const query = document.getElementById("query");
if (query instanceof HTMLTextAreaElement) enhanceEditor(query);
const upload = document.querySelector(".drop input");
if (upload instanceof HTMLInputElement) enhanceUpload(upload);
