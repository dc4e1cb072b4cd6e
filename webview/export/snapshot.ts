/**
 * Any panel as a picture that needs no style sheet. Its SVG stays vector, its canvases become
 * images, and its HTML, such as a legend, is redrawn from where the browser laid it out.
 */
import { type Attributes, element, escapeText, paint, splitColour } from "./markup";

const CONTROLS = "button, input, .probe, .zoom-buttons, .codicon";
const STROKE = ["width", "dasharray", "linecap", "linejoin"].map((name) => `stroke-${name}`);
const FONT = ["family", "size", "weight", "style"].map((name) => `font-${name}`);
const TEXT = [...FONT, "text-anchor", "dominant-baseline", "paint-order"];
const PIXELS_PER_POINT = 2;

export function snapshot(panel: HTMLElement, title: string): string {
  const { x, y, width, height } = panel.getBoundingClientRect();
  const background = paint("fill", getComputedStyle(document.body).backgroundColor);
  const drawn = [...panel.children].map(drawElement).join("");
  return element(
    "svg",
    { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${height}` },
    element("title", {}, escapeText(title)) +
      element("rect", { width, height, ...background }) +
      element("g", { transform: `translate(${-x} ${-y})` }, drawn),
  );
}

/** The bytes of a PNG file. */
export async function rasterize(svg: string): Promise<Uint8Array> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const [width, height] = [image.width, image.height].map((side) => side * PIXELS_PER_POINT);
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, width, height);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}

function drawElement(node: Element): string {
  const style = getComputedStyle(node);
  if (node.matches(CONTROLS) || isHidden(style)) return "";
  const { x, y, width, height } = node.getBoundingClientRect();
  const box = { x, y, width, height };
  // Text that is shrunk to nothing is meant for screen readers.
  if (Math.min(width, height) <= 1 && style.overflow !== "visible") return "";
  if (node instanceof HTMLSelectElement) return drawChoice(node, box, style);
  if (node instanceof SVGSVGElement) return drawBox(box, style) + copySvg(node, box);
  if (node instanceof HTMLCanvasElement) {
    const image = { href: node.toDataURL(), preserveAspectRatio: "none" };
    return element("image", { ...box, ...image, "image-rendering": "optimizeSpeed" });
  }
  const children = [...node.childNodes].map((child) => {
    if (child instanceof Text) return drawText(child, style);
    return child instanceof Element ? drawElement(child) : "";
  });
  return drawBox(box, style) + children.join("");
}

function isHidden({ display, visibility, opacity }: CSSStyleDeclaration): boolean {
  return display === "none" || visibility === "hidden" || opacity === "0";
}

function pick(style: CSSStyleDeclaration, names: readonly string[]): Attributes {
  return Object.fromEntries(names.map((name) => [name, style.getPropertyValue(name)]));
}

function copySvg(node: Element, placement?: Attributes): string {
  const style = getComputedStyle(node);
  if (isHidden(style)) return "";
  const own = [...node.attributes].filter(({ name }) => !/^(class|style|role|aria-)/.test(name));
  const content = [...node.childNodes].map((child) =>
    child instanceof Element ? copySvg(child) : escapeText(child.textContent ?? ""),
  );
  const attributes = {
    ...Object.fromEntries(own.map(({ name, value }) => [name, value])),
    ...placement,
    ...presentationOf(node, style),
    opacity: style.opacity === "1" ? undefined : style.opacity,
  };
  return element(node.localName, attributes, content.join(""));
}

function presentationOf(node: Element, style: CSSStyleDeclaration): Attributes {
  if (node instanceof SVGSVGElement) return { overflow: style.overflowX };
  if (node instanceof SVGStopElement) return { "stop-color": splitColour(style.stopColor).colour };
  if (node instanceof SVGGElement) return { fill: undefined, stroke: undefined, color: undefined };
  return {
    ...paint("fill", style.fill, Number(style.fillOpacity)),
    ...paint("stroke", style.stroke, Number(style.strokeOpacity)),
    "fill-rule": style.fillRule === "nonzero" ? undefined : style.fillRule,
    ...(style.stroke !== "none" && pick(style, STROKE)),
    ...(node instanceof SVGTextContentElement && pick(style, TEXT)),
  };
}

type Box = Record<"x" | "y" | "width" | "height", number>;

/** A background, a gradient from left to right, and a border that is on top or all round. */
function drawBox(box: Box, style: CSSStyleDeclaration): string {
  const { x, y, width } = box;
  const radius = style.borderTopLeftRadius;
  const rx = parseFloat(radius) * (radius.endsWith("%") ? width / 100 : 1);
  const fill = paint("fill", style.backgroundColor, Number(style.opacity));
  const line = {
    ...paint("stroke", style.borderTopColor),
    "stroke-width": style.borderTopWidth,
    "stroke-dasharray": style.borderTopStyle === "solid" ? undefined : "3 2",
  };
  const [top, side] = [style.borderTopWidth, style.borderLeftWidth].map(parseFloat);
  return [
    fill.fill !== "none" && element("rect", { ...box, rx, ...fill }),
    drawGradient({ ...box, rx }, style.backgroundImage),
    top > 0 && side > 0 && element("rect", { ...box, rx, fill: "none", ...line }),
    top > 0 && !side && element("path", { d: `M${x} ${y + top / 2}h${width}`, ...line }),
  ]
    .filter(Boolean)
    .join("");
}

function drawGradient(box: Box & Attributes, background: string): string {
  const colours = background.match(/(rgba?|color)\([^)]*\)/g);
  if (!colours || colours.length < 2) return "";
  const id = `ramp-${Math.round(box.x)}-${Math.round(box.y)}`;
  const stops = colours.map((computed, at) => {
    const { colour, opacity } = splitColour(computed);
    const offset = at / (colours.length - 1);
    return element("stop", { offset, "stop-color": colour, "stop-opacity": opacity });
  });
  const gradient = element("linearGradient", { id }, stops.join(""));
  return gradient + element("rect", { ...box, fill: `url(#${id})` });
}

/** Word by word, gathered into the lines on which they fell. */
function drawText(text: Text, style: CSSStyleDeclaration): string {
  const lines = new Map<number, { x: number; words: string[] }>();
  const range = new Range();
  for (const { 0: word, index } of text.data.matchAll(/\S+/g)) {
    range.setStart(text, index);
    range.setEnd(text, index + word.length);
    const { x, y, height } = range.getBoundingClientRect();
    const line = lines.get(y + height / 2) ?? { x, words: [] };
    line.words.push(style.textTransform === "uppercase" ? word.toUpperCase() : word);
    lines.set(y + height / 2, line);
  }
  return [...lines].map(([y, { x, words }]) => drawLine(words.join(" "), x, y, style)).join("");
}

/** A select's choice says what is plotted, so it stays, as text. */
function drawChoice(select: HTMLSelectElement, box: Box, style: CSSStyleDeclaration): string {
  const choice = drawLine(select.selectedOptions[0]?.label ?? "", 0, box.height / 2, style);
  return element("svg", { ...box, overflow: "hidden" }, choice);
}

/** `y` is the middle of the line. */
function drawLine(text: string, x: number, y: number, style: CSSStyleDeclaration): string {
  const look = { ...paint("fill", style.color), ...pick(style, FONT) };
  return element("text", { x, y, dy: "0.35em", ...look }, escapeText(text));
}
