const CHUNK_BYTES = 2 ** 20;
const encoder = new TextEncoder();

/** Builds a file of text and numbers in chunks, so that its size is not limited by that of one array or string. */
export class FileBuilder {
  private readonly chunks: Blob[] = [];
  private readonly bytes = new Uint8Array(CHUNK_BYTES);
  private readonly view = new DataView(this.bytes.buffer);
  private readonly little: boolean;
  private used = 0;

  constructor(endian: 'little' | 'big') {
    this.little = endian === 'little';
  }

  /** For a line or a header, not for text near the size of a chunk. */
  text(text: string): this {
    const at = this.reserve(text.length * 3);
    this.used = at + encoder.encodeInto(text, this.bytes.subarray(at)).written;
    return this;
  }

  byte(value: number): this {
    this.view.setUint8(this.reserve(1), value);
    return this;
  }

  int32(value: number): this {
    this.view.setInt32(this.reserve(4), value, this.little);
    return this;
  }

  float32(value: number): this {
    this.view.setFloat32(this.reserve(4), value, this.little);
    return this;
  }

  float64(value: number): this {
    this.view.setFloat64(this.reserve(8), value, this.little);
    return this;
  }

  finish(): Blob {
    this.flush();
    return new Blob(this.chunks);
  }

  private reserve(size: number): number {
    if (this.used + size > CHUNK_BYTES) this.flush();
    this.used += size;
    return this.used - size;
  }

  private flush(): void {
    this.chunks.push(new Blob([this.bytes.slice(0, this.used)]));
    this.used = 0;
  }
}
