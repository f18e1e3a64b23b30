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
