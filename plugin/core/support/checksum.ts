let table: Int32Array | undefined;

/** Entry `256 k + byte` is the remainder of that byte followed by `k` zeros. */
function makeTable(): Int32Array {
  return Int32Array.from({ length: 1024 }, (_, index) => {
    let value = index & 0xff;
    for (let bit = 8 + 8 * (index >> 8); bit > 0; bit--) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
    return value;
  });
}

/** CRC-32, as in zip and PNG, four bytes at a time. */
export function checksum(bytes: Uint8Array): number {
  const steps = (table ??= makeTable());
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = -1;
  let i = 0;
  for (; i + 4 <= bytes.length; i += 4) {
    sum ^= words.getInt32(i, true);
    sum =
      steps[768 + (sum & 0xff)] ^
      steps[512 + ((sum >> 8) & 0xff)] ^
      steps[256 + ((sum >> 16) & 0xff)] ^
      steps[sum >>> 24];
  }
  for (; i < bytes.length; i++) sum = steps[(sum ^ bytes[i]) & 0xff] ^ (sum >>> 8);
  return ~sum >>> 0;
}
