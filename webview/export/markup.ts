/** SVG as text, in the plain forms that every drawing program reads. */
import { color, rgb } from "d3";

export type Attributes = Record<string, string | number | undefined>;

export function escapeText(text: string): string {
  return text
    .replace(/(?![\t\n])[\p{Cc}\p{Cs}]/gu, "")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** `content` is markup; the attributes are text. */
export function element(name: string, attributes: Attributes, content = ""): string {
  const written = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return "";
    const text = typeof value === "number" ? String(Number(value.toFixed(3))) : value;
    return ` ${key}="${escapeText(text)}"`;
  });
  return `<${name}${written.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

/** A computed colour as a hexadecimal one and its opacity. Mixed ones arrive as `color(srgb …)`. */
export function splitColour(computed: string): { colour: string; opacity: number } {
  const mixed = /^color\(srgb (\S+) (\S+) ([^\s)]+)(?: \/ ([^)]+))?\)$/.exec(computed);
  const [r, g, b] = mixed?.slice(1, 4).map((part) => 255 * Number(part)) ?? [];
  const parsed = mixed ? rgb(r, g, b, Number(mixed[4] ?? 1)) : color(computed);
  if (!parsed) return { colour: computed.replace(/^url\(.*?(#[^")]+)"?\)/, "url($1)"), opacity: 1 };
  return { colour: parsed.opacity === 0 ? "none" : parsed.formatHex(), opacity: parsed.opacity };
}

export function paint(kind: "fill" | "stroke", computed: string, opacity = 1): Attributes {
  const split = splitColour(computed);
  return { [kind]: split.colour, [`${kind}-opacity`]: split.opacity * opacity };
}
