/** Whole numbers, each in a field of `bytes`. */
export function littleEndian(bytes: 2 | 4 | 8, ...values: number[]): Buffer {
  const fields = Buffer.alloc(bytes * values.length);
  for (const [index, value] of values.entries()) {
    if (bytes === 8) fields.writeBigUInt64LE(BigInt(value), 8 * index);
    else fields.writeUIntLE((value >>> 0) % 256 ** bytes, bytes * index, bytes);
  }
  return fields;
}
