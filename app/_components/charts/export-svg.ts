const PADDING = 24;
const TITLE_HEIGHT = 36;
const FONT = ["font-family", "font-size", "font-weight"];
const PAINT = [
  ...FONT,
  ...["fill", "fill-opacity", "opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray"],
  ...["stroke-linecap", "stroke-linejoin", "paint-order", "vector-effect", "text-anchor", "dominant-baseline"],
  ...["display", "overflow", "transform"],
];

function create(tag: string, attributes: Record<string, string | number>, text?: string): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  if (text !== undefined) element.textContent = text;
  return element;
}

function styleText(element: Element, properties: readonly string[]): string {
  const computed = getComputedStyle(element);
  return properties
    .filter((name) => name !== "transform" || computed.transform !== "none")
    .map((name) => `${name}:${computed.getPropertyValue(name)}`)
    .join(";");
}

/** A copy that looks the same without the page's style sheets. */
function selfContained(svg: SVGSVGElement): Element {
  const copy = svg.cloneNode(true) as Element;
  const copies = [copy, ...copy.querySelectorAll("*")];
  [svg, ...svg.querySelectorAll("*")].forEach((original, index) => {
    copies[index].setAttribute("style", styleText(original, PAINT));
    for (const name of ["class", "fill", "stroke", "data-tip"]) copies[index].removeAttribute(name);
    if (original.localName === "a") copies[index].removeAttribute("href");
  });
  return copy;
}

function* labelsIn(drawing: HTMLElement): Generator<{ text: string; box: DOMRect; parent: Element }> {
  const walker = document.createTreeWalker(drawing, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  while (walker.nextNode()) {
    const { parentElement: parent, textContent: text } = walker.currentNode;
    if (!parent || !text?.trim() || parent.closest("svg, button, .visually-hidden")) continue;
    range.selectNode(walker.currentNode);
    const [box] = range.getClientRects();
    if (box) yield { text, box, parent };
  }
}

/** One SVG file of all that `drawing` shows: its SVG parts and its HTML labels, each where it stands on the page. */
export function exportSvg(title: string, drawing: HTMLElement): string {
  const frame = drawing.getBoundingClientRect();
  const place = (box: DOMRect): { x: number; y: number } => ({
    x: box.left - frame.left + PADDING,
    y: box.top - frame.top + PADDING + TITLE_HEIGHT,
  });
  const width = Math.ceil(Math.max(frame.width, drawing.scrollWidth)) + 2 * PADDING;
  const height = Math.ceil(frame.height) + 2 * PADDING + TITLE_HEIGHT;
  const page = getComputedStyle(document.body);
  const file = create("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
  file.append(
    create("title", {}, title),
    create("rect", { width, height, fill: page.backgroundColor }),
    create("text", { x: PADDING, y: PADDING + 16, fill: page.color, style: "font:700 19px Georgia,serif" }, title),
  );

  const emblemShapes = document.getElementById("emblem-shapes");
  if (emblemShapes && drawing.querySelector("use")) file.append(emblemShapes.cloneNode(true));

  for (const svg of drawing.querySelectorAll<SVGSVGElement>("svg:not(svg svg)")) {
    const box = svg.getBoundingClientRect();
    const copy = selfContained(svg);
    for (const [name, value] of Object.entries({ ...place(box), width: box.width, height: box.height })) {
      copy.setAttribute(name, String(value));
    }
    file.append(copy);
  }
  for (const { text, box, parent } of labelsIn(drawing)) {
    const { x, y } = place(box);
    const style = `${styleText(parent, FONT)};dominant-baseline:central;white-space:pre`;
    file.append(create("text", { x, y: y + box.height / 2, fill: getComputedStyle(parent).color, style }, text));
  }
  return new XMLSerializer().serializeToString(file);
}
