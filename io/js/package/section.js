// @ts-check
// Planes on their way into the module, and sections on their way out.

/** @typedef {import('./instance.js').Instance} Instance */

/** @type {(plane: import('./index.d.ts').Plane) => import('./instance.js').Argument} */
export function planeOf(plane) {
  const { point, normal = [0, 0, 1] } = plane ?? {};
  if (point?.length !== 3 || normal?.length !== 3) throw new TypeError('a plane must have a point, and may have a normal, of three numbers each');
  return ['plane', Float64Array.of(point[0], point[1], point[2], normal[0], normal[1], normal[2])];
}

/**
 * @param {Instance} instance
 * @param {[number, number, number][]} places
 */
const copies = (instance, places) => places.map((place) => instance.array(place).slice());

/**
 * Copies a cap out of the last reply.
 * @param {Instance} instance
 * @param {any} cap
 */
export function readCap(instance, { vertices, triangles, loops, colour, ...rest }) {
  const [positions, indices] = copies(instance, [vertices, triangles]);
  const cap = Object.assign(rest, { positions, indices, loops: copies(instance, loops) });
  if (colour) cap.colour = Array.from(instance.array(colour));
  return cap;
}

/**
 * @param {Instance} instance
 * @param {any[]} reply
 * @returns {import('./index.d.ts').ElementSection[]}
 */
export function readSections(instance, reply) {
  const read = (/** @type {any} */ cap) => readCap(instance, cap);
  return reply.map(({ id, caps, layers, lines }) => ({ id, caps: caps.map(read), layers: layers.map(read), lines: copies(instance, lines) }));
}
