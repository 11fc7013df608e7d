/** The buffers of an object's typed arrays, for `postMessage` to move instead of copying. */
export function buffersOf(value: object): ArrayBuffer[] {
  return Object.values(value)
    .filter(ArrayBuffer.isView)
    .map((array) => array.buffer as ArrayBuffer);
}
