// Puts a mark on each box that has comments, and shows them for the one that is selected. They go in as text.
/* exported showComments */
const SVG_SPACE = "http://www.w3.org/2000/svg";
const BUBBLE = "M-8-7h16v11h-8l-5 4v-4h-3z";

// Each view has keys of its own for the same event, barrier or outcome.
function commentsOn(box, comments) {
  const { key, row } = box.dataset;
  const [kind] = key.split(":");
  const name = key.slice(kind.length + 1);
  const keys = [key, kind === "end" && row];
  if (kind === "threat") keys.push(`node:${name}`);
  if (kind === "guard") keys.push(`node:${JSON.parse(name)[1]}`);
  if (kind === "step") keys.push(`barrier:${JSON.parse(name)[0]}`);
  return keys.map((known) => comments[known]).find(Boolean) ?? "";
}

function markBox(box, words) {
  const [title, frame] = [box.querySelector("title"), box.querySelector(".frame")];
  title.textContent = [box.ariaLabel, words].filter(Boolean).join("\n\n");
  box.querySelector(".comment-mark")?.remove();
  box.ariaDescription = words || null;
  if (!words || !frame) return;
  const { x, y, width } = frame.getBBox();
  const mark = document.createElementNS(SVG_SPACE, "path");
  mark.setAttribute("class", "comment-mark");
  mark.setAttribute("d", BUBBLE);
  mark.setAttribute("transform", `translate(${x + width - 8} ${y + 1})`);
  frame.parentElement.append(mark);
}

function showComments(root, boxes, comments, selected) {
  for (const box of boxes) {
    const words = commentsOn(box, comments);
    if (words || box.ariaDescription) markBox(box, words);
  }
  const note = root.querySelector(".comments");
  note.textContent = selected ? commentsOn(selected, comments) : "";
  note.hidden = !note.textContent;
}
