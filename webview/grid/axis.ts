/** One direction of a list too long for the browser to lay out. */

/** Browsers cap an element's size, so a longer list scrolls several items for each. */
const MOST_SCROLL_PIXELS = 1e7;

export class ScrollAxis {
  /** The pixels that the scroll bar ranges over. */
  readonly length: number;
  private readonly gearing: number;

  /** `count` items of `pitch` pixels each, seen through `room` pixels. */
  constructor(
    readonly count: number,
    readonly pitch: number,
    readonly room: number,
  ) {
    const full = count * pitch;
    this.length = Math.min(full, MOST_SCROLL_PIXELS);
    this.gearing = full === this.length ? 1 : (full - room) / (this.length - room);
  }

  /** The items in view, from `start` up to `end`. */
  visible(scrolled: number): { start: number; end: number } {
    const offset = scrolled * this.gearing;
    const end = Math.min(this.count, Math.ceil((offset + this.room) / this.pitch));
    return { start: Math.min(end, Math.floor(offset / this.pitch)), end };
  }

  /** The pixel of an item within the room. */
  place(index: number, scrolled: number): number {
    return index * this.pitch - scrolled * this.gearing;
  }

  /** The nearest scroll position that shows an item whole. */
  reveal(index: number, scrolled: number): number {
    const least = Math.ceil(((index + 1) * this.pitch - this.room) / this.gearing);
    return Math.min(Math.floor((index * this.pitch) / this.gearing), Math.max(least, scrolled));
  }
}
