// @ts-check
// Checks the options that index.d.ts declares, and spells them as the module reads them.

/** @typedef {import('./instance.js').Argument} Argument */
/** @typedef {[string, (value: any) => boolean]} Kind What a value must be, and the test for it. */

const isText = (/** @type {unknown} */ value) => typeof value === 'string';

/** By tag, since a buffer from another frame or context is no instance of this one's class. */
const isBuffer = (/** @type {unknown} */ value) => /ArrayBuffer]$/.test(Object.prototype.toString.call(value));

/**
 * @param {any} value
 * @returns {ArrayBufferView | undefined}
 */
export const viewOf = (value) => ArrayBuffer.isView(value) ? value : isBuffer(value) ? new Uint8Array(value) : undefined;

/** @type {(lowest: number) => Kind} */
const whole = (lowest) => [`a whole number from ${lowest}`, (value) => Number.isInteger(value) && value >= lowest];
/** @type {Kind} */
const flag = ['true or false', (value) => typeof value === 'boolean'];
/** @type {Kind} */
const amount = ['a number from 0', (value) => Number.isFinite(value) && value >= 0];
/** @type {Kind} */
const classes = ['a class or an array of them', (value) => isText(value) || (Array.isArray(value) && value.every(isText))];

/** @type {Record<string, Kind>} */
export const GEOMETRY = {
  engine: ["'auto' or 'nef'", (value) => value === 'auto' || value === 'nef'],
  tolerance: ['a positive number', (value) => Number.isFinite(value) && value > 0],
  circleSegments: whole(8),
  perFeature: flag,
  minVoid: amount,
  fuseItems: flag,
  gross: flag,
  faceFeatures: flag,
  edges: flag,
  maxShapeDepth: whole(1),
  maxTriangles: whole(1),
  maxNefTriangles: whole(1),
  maxWork: whole(1),
};

/** @type {Record<string, Kind>} */
export const MODEL = {
  ...GEOMETRY,
  include: classes,
  exclude: classes,
  onlyVoided: flag,
  takeoff: flag,
  minOpeningArea: amount,
  densities: ['the content of a CSV file, or an object of numbers by material', (value) =>
    isText(value) || !!viewOf(value) || (value.constructor === Object && Object.values(value).every(amount[1]))],
  check: flag,
  threshold: amount,
  replaceQuantities: flag,
  name: ['a string', isText],
  progress: ['a function', (value) => typeof value === 'function'],
};

/** @type {Record<string, Kind>} */
export const OPEN = { ...MODEL, maxUnpackedBytes: whole(1), maxListDepth: whole(1), maxMemory: whole(1) };

/**
 * The options that are set, if all of them are among `kinds` and have their types.
 * @template {object} Options
 * @param {Options} options
 * @param {Record<string, Kind>} kinds
 */
export function checked(options, kinds) {
  if (typeof options !== 'object' || options === null) throw new TypeError('the options must be an object');
  const given = Object.entries(options).filter(([, value]) => value != null);
  for (const [name, value] of given) {
    if (!Object.hasOwn(kinds, name)) {
      throw new TypeError(`unknown option '${name}'; the options are ${Object.keys(kinds).join(', ')}`);
    }
    if (!kinds[name][1](value)) throw new TypeError(`${name} must be ${kinds[name][0]}`);
  }
  return /** @type {Options} */ (Object.fromEntries(given));
}

/**
 * @param {object} options That are checked.
 * @returns {Argument[]}
 */
export function argumentsOf(options) {
  return Object.entries(options).flatMap(/** @returns {Argument[]} */ ([name, value]) => {
    if (typeof value === 'function') return [];
    if (name === 'densities' && !isText(value) && !viewOf(value)) {
      return ['', ...Object.entries(value).flat()].map((cell) => ['density_table', String(cell)]);
    }
    return [[name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`), viewOf(value) ?? String(value)]];
  });
}
