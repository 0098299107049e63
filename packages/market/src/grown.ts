/** The longer array, with the shorter one's numbers at its start. */
export function grown<Numbers extends Float64Array | Int32Array | Uint8Array>(
  shorter: ArrayLike<number>,
  longer: Numbers,
): Numbers {
  longer.set(shorter);
  return longer;
}
