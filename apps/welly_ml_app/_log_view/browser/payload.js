// Reads what _payload.py packs: a length, a JSON header, and the arrays that the header points to.

const ARRAY_TYPES = { float32: Float32Array, float64: Float64Array };

export function unpack(bytes) {
  const buffer = new Uint8Array(bytes).buffer; // a copy, as typed arrays must be aligned
  const headerLength = new DataView(buffer).getUint32(0, true);
  const header = new TextDecoder().decode(new Uint8Array(buffer, 4, headerLength));
  const arrays = new Map(); // curves on one grid share its depths, and what is derived from them
  return JSON.parse(header, (_, value) => {
    if (!value?.$array) return value;
    const [type, offset, length] = value.$array;
    const name = value.$array.join();
    if (!arrays.has(name)) {
      arrays.set(name, new ARRAY_TYPES[type](buffer, 4 + headerLength + offset, length));
    }
    return arrays.get(name);
  });
}
