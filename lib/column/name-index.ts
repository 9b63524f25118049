/** Keeps look-ups by name from taking quadratic time on a table of thousands of columns. */

type Fields = readonly { name: string }[];

/** A shorter list is scanned faster than its index is found. */
const LEAST_FIELDS = 16;
/** Building an index costs about this many scans, and many lists are only asked once. */
const SCANS_BEFORE_INDEX = 16;

const REPEATED = -1;

/** Each map catches up when it is asked, since a list that is being built grows at its end. */
class NameIndex {
  asked = 0;
  private misses = 0;
  private exactCount = 0;
  private readonly exact = new Map<string, number>();
  private lowerCount = 0;
  private readonly lower = new Map<string, number[]>();

  /** The position of the only field that is spelt exactly so, or -1. */
  soleIn(fields: Fields, name: string): number {
    const { exact } = this;
    for (let at = this.exactCount; at < fields.length; at++) {
      exact.set(fields[at].name, exact.has(fields[at].name) ? REPEATED : at);
    }
    this.exactCount = fields.length;
    const at = exact.get(name) ?? -1;
    // A field may since have been replaced by one in another letter case.
    return at >= 0 && fields[at].name === name ? at : -1;
  }

  /** The positions that `name` fits in any letter case, or undefined if the list is better scanned. */
  anyCaseIn(fields: Fields, name: string): readonly number[] | undefined {
    if (this.misses++ < SCANS_BEFORE_INDEX) return undefined;
    for (; this.lowerCount < fields.length; this.lowerCount++) {
      const lower = fields[this.lowerCount].name.toLowerCase();
      const positions = this.lower.get(lower);
      if (positions) positions.push(this.lowerCount);
      else this.lower.set(lower, [this.lowerCount]);
    }
    return this.lower.get(name.toLowerCase()) ?? [];
  }
}

const indexes = new WeakMap<Fields, NameIndex>();

/** Undefined if the list is better scanned. */
export function nameIndexOf(fields: Fields): NameIndex | undefined {
  if (fields.length < LEAST_FIELDS) return undefined;
  let index = indexes.get(fields);
  if (!index) indexes.set(fields, (index = new NameIndex()));
  return index.asked++ < SCANS_BEFORE_INDEX ? undefined : index;
}
