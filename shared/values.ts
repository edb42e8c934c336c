export type Vec3 = [number, number, number];
/** xmin, xmax, ymin, ymax, zmin, zmax */
export type Bounds = [number, number, number, number, number, number];
export type Range = [min: number, max: number];
/** Bytes, 0 to 255. */
export type Rgba = [number, number, number, number];

export type FloatArray = Float32Array | Float64Array;
/** 64-bit integers are held as Float64Array. */
export type NumericArray = FloatArray | Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array;
