/** A regular choice of elements. Axes are in storage order: the last varies fastest. */
export interface Selection {
  start: number[];
  stride: number[];
  count: number[];
}

export function product(values: readonly number[]): number {
  return values.reduce((total, value) => total * value, 1);
}

export function everything(shape: number[]): Selection {
  return { start: shape.map(() => 0), stride: shape.map(() => 1), count: shape };
}

export function fitsIn({ start, stride, count }: Selection, shape: number[]): boolean {
  if ([start, stride, count].some((part) => part.length !== shape.length || !part.every(Number.isSafeInteger))) {
    return false;
  }
  return shape.every((size, axis) => {
    if (start[axis] < 0 || stride[axis] < 1 || count[axis] < 0) return false;
    return count[axis] === 0 || start[axis] + (count[axis] - 1) * stride[axis] < size;
  });
}

/** The selections that hold, in order, `length` elements of `whole` from its element `first`. */
export function* partsOf(whole: Selection, first: number, length: number): Generator<Selection> {
  const sizes = whole.count.map((_, axis) => product(whole.count.slice(axis + 1)));
  if (sizes.length === 0 && length > 0) yield whole;
  const end = first + length;
  for (let at = first; at < end && sizes.length > 0; ) {
    const index = sizes.map((size, axis) => Math.floor(at / size) % whole.count[axis]);
    const along = sizes.findIndex((size) => at % size === 0 && size <= end - at);
    const rows = Math.min(whole.count[along] - index[along], Math.floor((end - at) / sizes[along]));
    yield {
      start: index.map((i, axis) => whole.start[axis] + i * whole.stride[axis]),
      stride: whole.stride,
      count: whole.count.map((count, axis) => (axis < along ? 1 : axis === along ? rows : count)),
    };
    at += rows * sizes[along];
  }
}
