import { expect, test } from "vitest";
import { scoped } from "../../../src/engine/kernels/heap";
import { Rotation, RotationSequence } from "../../../src/engine/kernels/rotations";
import { Random } from "../../../src/engine/random";
import { distance } from "../../support/reference";
import { awkwardView, FIELDS, snapshot } from "../../support/views";

test("a rotation is orthogonal and eliminates at every scale", () => {
  const rotation = new Rotation();
  for (const size of [5e-324, 1e-310, 1e-170, 1, 1e170, 1e307]) {
    expect(rotation.eliminate(3 * size, -4 * size) / size).toBeCloseTo(5, 12);
    rotation.eliminate(size, 2 * size);
    expect(Math.hypot(rotation.cosine, rotation.sine)).toBeCloseTo(1, 15);
  }
});

for (const field of FIELDS) {
  test.each([1, 15, 16, 37, 150])(
    `a sequence matches single ${field} rotations on %i rows`,
    (rows) => {
      scoped(() => {
        const random = new Random(rows);
        const cols = 19;
        const { view, intact } = awkwardView(rows, cols, field, random);
        const expected = snapshot(view);
        const sequence = new RotationSequence([view]);
        for (let count = 0; count < 1000; count++) {
          const x = 1 + random.integer(cols - 1);
          const y = 1 + ((x + random.integer(cols - 2)) % (cols - 1));
          const angle = 7 * random.uniform();
          const [c, s] = [Math.cos(angle), Math.sin(angle)];
          sequence.add(x, y, c, s);
          for (const part of [expected.re, expected.im!]) {
            for (let p = x * rows, q = y * rows; p < (x + 1) * rows; p++, q++) {
              [part[p], part[q]] = [c * part[p] + s * part[q], c * part[q] - s * part[p]];
            }
          }
        }
        sequence.flush();
        expect(distance(snapshot(view), expected)).toBeLessThan(1e-12);
        expect(intact()).toBe(true);
      });
    },
  );
}
