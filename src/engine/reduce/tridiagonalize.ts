import { addScaled, copy, scale } from "../kernels/entrywise";
import { scoped } from "../kernels/heap";
import { multiplyAddLower, multiplyHermitianVector } from "../kernels/hermitian";
import { dot } from "../kernels/matrix-vector";
import { multiplyAdd, productOf } from "../kernels/product";
import { applyReflectors, makeReflector, type Reflector } from "../kernels/reflectors";
import { Dense } from "../matrix/dense";
import { bandSilhouette, type Observer, unobserved } from "../observer";
import { times } from "../scalar";
import { type TridiagonalReduction, zeroTridiagonal } from "./tridiagonal";

const PANEL_WIDTH = 16;

/**
 * Reduces a Hermitian matrix of norm near 1, held in a column-major lower triangle, to a real
 * tridiagonal by Householder reflections, in 4n³/3 flops. The reflectors overwrite A, which must
 * outlive the reduction.
 */
export function tridiagonalize(
  a: Dense,
  observer: Observer = unobserved,
  panelWidth = PANEL_WIDTH,
): TridiagonalReduction {
  const order = a.rows;
  const { diagonal, offDiagonal } = zeroTridiagonal(order);
  const steps = offDiagonal.length;
  const tau = Dense.zeros(steps, 1, a.field);
  observer.stage("tridiagonalization");

  for (let start = 0; start < steps; start += panelWidth) {
    const width = Math.min(panelWidth, steps - start);
    scoped(() => {
      const panel = new Panel(a.block(start, start), width);
      for (let step = 0, k = start; step < width; step++, k++) {
        const reflector = scoped(() => panel.reduce(step));
        offDiagonal[k] = reflector.beta;
        tau.set(k, 0, reflector.tau);
      }
      panel.updateRest(width);
    });
    observer.count("reflector", width);
    observer.progress(1 - (1 - (start + width) / steps) ** 3);
  }
  for (let k = 0; k < order; k++) diagonal[k] = a.re(k, k);
  observer.form("tridiagonal", bandSilhouette(a, 1, 1));

  const q = { vectors: a.block(1, 0, steps, steps), tau };
  return {
    diagonal,
    offDiagonal,
    transformBack: (target, onProgress) => applyReflectors(target.block(1, 0), q, { onProgress }),
  };
}

/**
 * A few steps whose updates A − vwᴴ − wvᴴ are delayed (Dongarra, Hammarling and Sorensen, 1989):
 * the current matrix is A − L·Rᴴ, and each step adds columns (v, w) to L and (w, v) to R.
 */
class Panel {
  private readonly left: Dense;
  private readonly right: Dense;

  constructor(
    private readonly a: Dense,
    width: number,
  ) {
    this.left = Dense.allocate(a.rows, 2 * width, a.field);
    this.right = Dense.allocate(a.rows, 2 * width, a.field);
  }

  /** Clears column k below the subdiagonal. With x = τ·A·v, w = x − ½τ(xᴴv)·v. */
  reduce(k: number): Reflector {
    const { a } = this;
    const left = this.left.block(k, 0, a.rows - k, 2 * k);
    const right = this.right.block(k, 0, a.rows - k, 2 * k);
    multiplyAdd(a.column(k, k), left, right.row(0).adjoint(), -1);
    const v = a.column(k, k + 1);
    const reflector = makeReflector(v);

    const w = this.left.column(2 * k + 1, k + 1);
    multiplyHermitianVector(w, a.block(k + 1, k + 1), v);
    multiplyAdd(w, left.block(1, 0), productOf(right.block(1, 0).adjoint(), v), -1);
    scale(w, reflector.tau);
    addScaled(w, v, -times(reflector.tau, dot(w, v)).re / 2);
    copy(this.left.column(2 * k, k + 1), v);
    copy(this.right.column(2 * k, k + 1), w);
    copy(this.right.column(2 * k + 1, k + 1), v);
    return reflector;
  }

  updateRest(steps: number): void {
    const { a, left, right } = this;
    const rest = a.block(steps, steps);
    multiplyAddLower(rest, left.block(steps, 0), right.block(steps, 0).adjoint(), -1);
  }
}
