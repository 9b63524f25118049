/** Odd, so that 2⁴⁸ steps pass before an id comes again. It is 2⁴⁸ over the golden ratio, which makes neighbours look unlike. */
const STEP = 0x9e3779b97f4b;

// An id is no secret, and loading node:crypto takes longer than a small fit.
// The clock and the pid keep two processes apart even where Math.random is seeded.
let last = Math.floor(Math.random() * 2 ** 48 + Date.now() + 2 ** 24 * process.pid) % 2 ** 48;

/** Twelve hexadecimal digits, as at the end of Spark's uids. */
export function randomId(): string {
  last = (last + STEP) % 2 ** 48;
  return last.toString(16).padStart(12, '0');
}
