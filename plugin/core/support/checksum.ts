let table: Int32Array | undefined;

/** CRC-32, as in zip and PNG. */
export function checksum(bytes: Uint8Array): number {
  const steps = (table ??= Int32Array.from({ length: 256 }, (_, value) => {
    for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
    return value;
  }));
  let sum = -1;
  for (let i = 0; i < bytes.length; i++) sum = steps[(sum ^ bytes[i]) & 0xff] ^ (sum >>> 8);
  return ~sum >>> 0;
}

/** Fletcher's two running sums, on 32-bit words. It is weaker than a CRC, and quick enough for tens of megabytes. */
export function wordChecksum(bytes: Uint8Array): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const whole = bytes.length & ~3;
  let sum = 1;
  let sumOfSums = 0;
  for (let i = 0; i < whole; i += 4) sumOfSums = (sumOfSums + (sum = (sum + words.getInt32(i, true)) | 0)) | 0;
  for (let i = whole; i < bytes.length; i++) sumOfSums = (sumOfSums + (sum = (sum + bytes[i]) | 0)) | 0;
  return (sum ^ ((sumOfSums << 16) | (sumOfSums >>> 16))) >>> 0;
}
