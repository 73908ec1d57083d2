// Finds text that is cut off by its box, or that lies on other text. Our components keep theirs in shadow roots.
(() => {
  const SLACK = 2;
  // What is there only for screen readers, and the icons, which are ligatures of long words.
  const UNSEEN = '.st-key-page_title, .st-key-unseen, style, script, title, [data-testid="stIconMaterial"], #js-plotly-tester';

  const parentOf = (element) => element.parentElement ?? element.getRootNode().host;

  function* textsOf(root) {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT | NodeFilter.SHOW_ELEMENT);
    while (walker.nextNode()) {
      const node = walker.currentNode;
      if (node.shadowRoot) yield* textsOf(node.shadowRoot);
      else if (node.nodeType === Node.TEXT_NODE && node.data.trim() && node.parentElement) yield node;
    }
  }

  function isSeen(element) {
    for (let holder = element; holder; holder = parentOf(holder)) {
      const box = holder.getBoundingClientRect();
      const isShrunkAway = box.width <= 1 && box.height <= 1 && getComputedStyle(holder).overflow !== "visible";
      if (holder.matches(UNSEEN) || isShrunkAway) return false;
    }
    return element.checkVisibility({ visibilityProperty: true, opacityProperty: true });
  }

  // The ink of a line, which is lower than its box.
  function linesOf(node) {
    const range = document.createRange();
    range.selectNodeContents(node);
    return [...range.getClientRects()]
      .filter((box) => box.width > SLACK)
      .map(({ left, right, top, bottom, height }) => {
        const spare = Math.min(height, parseFloat(getComputedStyle(node.parentElement).fontSize) * 1.4) / 4;
        return { left, right, top: top + spare, bottom: bottom - spare };
      });
  }

  // "cut" where a box hides part of the line for good, and "scrolled" where it can be brought into view.
  function fate(line, element) {
    for (let holder = element; holder && holder.dataset.testid !== "stMain"; holder = parentOf(holder)) {
      const style = getComputedStyle(holder);
      const box = holder.getBoundingClientRect();
      const beyond = [
        [style.overflowX, line.left < box.left - SLACK || line.right > box.right + SLACK],
        [style.overflowY, line.top < box.top - SLACK || line.bottom > box.bottom + SLACK],
      ].find(([overflow, isOutside]) => overflow !== "visible" && isOutside);
      if (beyond && style.display !== "contents") return ["auto", "scroll"].includes(beyond[0]) ? "scrolled" : "cut";
    }
    return line.right > innerWidth + SLACK ? "cut" : "whole";
  }

  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > SLACK && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;

  window.layoutFaults = () => {
    const faults = new Set();
    const whole = [];
    for (const node of textsOf(document.body)) {
      if (!isSeen(node.parentElement)) continue;
      for (const line of linesOf(node)) {
        const found = fate(line, node.parentElement);
        if (found === "cut") faults.add(`cut off: ${node.data.trim()}`);
        if (found !== "whole") continue;
        for (const [other, otherNode] of whole) {
          if (otherNode !== node && overlap(line, other)) faults.add(`overlap: ${otherNode.data.trim()} / ${node.data.trim()}`);
        }
        whole.push([line, node]);
      }
    }
    return [...faults];
  };
})();
