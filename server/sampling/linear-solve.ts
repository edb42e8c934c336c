/**
 * Solves M·x = b for a symmetric M that has no negative eigenvalue, given as xx, xy, xz, yy, yz, zz. Where M is
 * singular, as it is for a surface or a line in space, the answer has no part along the missing directions.
 */
export function solveSymmetric(
  m: ArrayLike<number>,
  bx: number,
  by: number,
  bz: number,
  into: Float64Array,
  at = 0,
): void {
  const scale = m[0] + m[3] + m[5];
  let xx = m[0] / scale;
  let xy = m[1] / scale;
  let xz = m[2] / scale;
  let yy = m[3] / scale;
  let yz = m[4] / scale;
  let zz = m[5] / scale;
  for (let attempt = 0; attempt < 2 && scale > 0; attempt++) {
    const cxx = yy * zz - yz * yz;
    const cxy = xz * yz - xy * zz;
    const cxz = xy * yz - xz * yy;
    const cyy = xx * zz - xz * xz;
    const cyz = xy * xz - xx * yz;
    const czz = xx * yy - xy * xy;
    const determinant = xx * cxx + xy * cxy + xz * cxz;
    const minors = cxx + cyy + czz;
    if (minors <= SINGULAR) break;
    if (determinant > SINGULAR * minors) {
      const factor = 1 / (determinant * scale);
      into[at] = (cxx * bx + cxy * by + cxz * bz) * factor;
      into[at + 1] = (cxy * bx + cyy * by + cyz * bz) * factor;
      into[at + 2] = (cxz * bx + cyz * by + czz * bz) * factor;
      return;
    }
    // In a plane the cofactors are the outer product of its normal, which is the direction to fill in.
    xx += cxx / minors;
    xy += cxy / minors;
    xz += cxz / minors;
    yy += cyy / minors;
    yz += cyz / minors;
    zz += czz / minors;
  }
  const factor = scale === 0 ? 0 : 1 / scale;
  into[at] = bx * factor;
  into[at + 1] = by * factor;
  into[at + 2] = bz * factor;
}

const SINGULAR = 1e-13;
