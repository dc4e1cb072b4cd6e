import type { Field, SparseMatrix } from "./matrix";

/** Entries in a page. */
const PAGE = 256;

/** A group of this many entries is sorted within the cache. */
const GROUP_ENTRIES = 2 ** 14;

/** Each group has a page open for writing, and these too must stay in the cache. */
const MOST_GROUPS = 256;

interface Entries {
  readonly row: Int32Array;
  readonly col: Int32Array;
  readonly re: Float64Array;
  readonly im?: Float64Array;
}

/**
 * Sorts entries by column, stably and in place, in linear time.
 *
 * One counting sort would need a second copy and miss the cache at every entry. So entries are
 * dealt, as they come, into pages that each serve a group of neighbouring columns. At the end,
 * each group's pages are brought together, and each group is sorted by itself.
 */
export class ColumnSorter {
  private entries: Entries;
  private pageCount = 0;
  /** Column j is in group j >> shift. */
  private readonly shift: number;
  private readonly pages: number[][];
  /** Where each group's next entry goes; a multiple of PAGE when it needs a new page. */
  private readonly next: Int32Array;

  /** @param capacity How many entries to make room for at first; more may be added. */
  constructor(
    readonly rows: number,
    readonly cols: number,
    private readonly field: Field = "real",
    capacity = 0,
  ) {
    const wanted = Math.max(1, Math.min(MOST_GROUPS, capacity / GROUP_ENTRIES));
    this.shift = Math.max(0, Math.ceil(Math.log2(cols / wanted)));
    const groups = Math.ceil(cols / 2 ** this.shift);
    this.pages = Array.from({ length: groups }, () => []);
    this.next = new Int32Array(groups);
    this.entries = this.allocate(PAGE * (Math.floor(capacity / PAGE) + groups));
  }

  /** Indices count from 0 and must be in range. */
  add(row: number, col: number, re: number, im = 0): void {
    const group = col >> this.shift;
    const at = this.next[group] % PAGE === 0 ? this.newPage(group) : this.next[group];
    this.next[group] = at + 1;
    const { entries } = this;
    entries.row[at] = row;
    entries.col[at] = col;
    entries.re[at] = re;
    if (entries.im) entries.im[at] = im;
  }

  /** Compressed columns, each in the order of adding. It uses the entries up. */
  protected sort(): SparseMatrix {
    const { rows, cols, pages, entries } = this;
    this.gatherPages();
    const counts = pages.map(
      ({ length }, group) => PAGE * length - (-this.next[group] & (PAGE - 1)),
    );
    const copy = this.allocate(Math.max(0, ...counts));
    const colStart = new Int32Array(cols + 1);
    for (let group = 0, from = 0, to = 0; group < pages.length; group++) {
      move(entries, from, copy, 0, counts[group]);
      this.sortGroup(group, copy, counts[group], colStart, to);
      from += PAGE * pages[group].length;
      to += counts[group];
    }
    const count = colStart[cols];
    const [rowIndex, re] = [entries.row.subarray(0, count), entries.re.subarray(0, count)];
    return {
      storage: "sparse",
      rows,
      cols,
      colStart,
      rowIndex,
      re,
      im: entries.im?.subarray(0, count),
    };
  }

  /** A counting sort, during which ends[j + 1] moves from the start of column j to its end. */
  private sortGroup(
    group: number,
    copy: Entries,
    count: number,
    ends: Int32Array,
    start: number,
  ): void {
    const { row, re, im } = this.entries;
    for (let at = 0; at < count; at++) ends[copy.col[at] + 1]++;
    const last = Math.min(this.cols, (group + 1) * 2 ** this.shift);
    for (let col = group << this.shift, to = start; col < last; col++) {
      const length = ends[col + 1];
      ends[col + 1] = to;
      to += length;
    }
    for (let at = 0; at < count; at++) {
      const to = ends[copy.col[at] + 1]++;
      row[to] = copy.row[at];
      re[to] = copy.re[at];
      if (im && copy.im) im[to] = copy.im[at];
    }
  }

  /** Puts the pages in order of their groups, by following each cycle of the permutation. */
  private gatherPages(): void {
    const { entries } = this;
    const source = this.pages.flat();
    const held = this.allocate(PAGE);
    for (let first = 0; first < source.length; first++) {
      if (source[first] === first) continue;
      move(entries, PAGE * first, held, 0, PAGE);
      for (let page = first; source[page] !== page;) {
        const from = source[page];
        if (from === first) move(held, 0, entries, PAGE * page, PAGE);
        else move(entries, PAGE * from, entries, PAGE * page, PAGE);
        source[page] = page;
        page = from;
      }
    }
  }

  private newPage(group: number): number {
    const at = PAGE * this.pageCount;
    if (at === this.entries.re.length) {
      const larger = this.allocate(2 * at);
      move(this.entries, 0, larger, 0, at);
      this.entries = larger;
    }
    this.pages[group].push(this.pageCount++);
    return at;
  }

  private allocate(count: number): Entries {
    const im = this.field === "complex" ? new Float64Array(count) : undefined;
    return {
      row: new Int32Array(count),
      col: new Int32Array(count),
      re: new Float64Array(count),
      im,
    };
  }
}

function move(source: Entries, from: number, target: Entries, to: number, count: number): void {
  for (const part of ["row", "col", "re", "im"] as const) {
    const values = source[part];
    if (values) target[part]?.set(values.subarray(from, from + count), to);
  }
}
