import type { Numbers } from "../../../../engine/matrix/matrix";
import { type Complex, modulus, scaleToward, times } from "../../../../engine/scalar";
import type { Fact } from "../../../result";

/** The product of the pivots, as a number if it is real and a double can hold it, and else as text. */
export function determinantFact(pivots: Numbers, ...orders: (Int32Array | undefined)[]): Fact {
  let mantissa: Complex = { re: orders.reduce((sign, order) => sign * signOf(order), 1), im: 0 };
  let exponent = 0;
  const normalize = (z: Complex): Complex => {
    const factor = scaleToward(Math.max(Math.abs(z.re), Math.abs(z.im)));
    exponent -= Math.round(Math.log2(factor));
    return times(z, factor);
  };
  pivots.re.forEach((re, i) => {
    mantissa = normalize(times(mantissa, normalize({ re, im: pivots.im?.[i] ?? 0 })));
  });
  return { name: "determinant", label: "Determinant", value: write(mantissa, exponent) };
}

function write(mantissa: Complex, exponent: number): number | string {
  if (modulus(mantissa) === 0) return 0;
  if (mantissa.im === 0 && Math.abs(exponent) < 1000) return mantissa.re * 2 ** exponent;
  const decades = exponent * Math.log10(2);
  const power = Math.floor(decades + Math.log10(modulus(mantissa)));
  const { re, im } = times(mantissa, 10 ** (decades - power));
  if (im === 0) return `${re.toFixed(6)}e${power}`;
  return `(${re.toFixed(6)} ${im < 0 ? "−" : "+"} ${Math.abs(im).toFixed(6)}i)e${power}`;
}

/** Each cycle of length k takes k − 1 exchanges. */
function signOf(order: Int32Array = new Int32Array(0)): number {
  const seen = new Uint8Array(order.length);
  let sign = 1;
  for (let start = 0; start < order.length; start++) {
    if (seen[start]) continue;
    for (let i = order[start]; i !== start; i = order[i]) {
      seen[i] = 1;
      sign = -sign;
    }
  }
  return sign;
}
