// @ts-check
// Checks options against the module's table, io/plain/options.cpp, and spells them as the module reads them.
import { Instance } from './instance.js';

/** @typedef {import('./instance.js').Argument} Argument */
/** @typedef {[string, (value: any) => boolean]} Kind What a value must be, and the test for it. */
/** @typedef {{ name: string, scope: string, kind: string, unit: string, least: number }} Row */
/** @typedef {Record<'geometry' | 'model' | 'open', Record<string, Kind>>} Accepted By the calls that take them. */

const isText = (/** @type {unknown} */ value) => typeof value === 'string';

/** By tag, since a buffer from another frame or context is no instance of this one's class. */
const isBuffer = (/** @type {unknown} */ value) => /ArrayBuffer]$/.test(Object.prototype.toString.call(value));

/**
 * @param {any} value
 * @returns {ArrayBufferView | undefined}
 */
export const viewOf = (value) => ArrayBuffer.isView(value) ? value : isBuffer(value) ? new Uint8Array(value) : undefined;

/** @type {(lowest: number) => Kind} */
export const whole = (lowest) => [`a whole number from ${lowest}`, (value) => Number.isInteger(value) && value >= lowest];
/** @type {Kind} */
const flag = ['true or false', (value) => typeof value === 'boolean'];
const isTexts = (/** @type {unknown} */ value) => isText(value) || (Array.isArray(value) && value.every(isText));
const isAmount = (/** @type {any} */ value) => Number.isFinite(value) && value >= 0;

/** @type {Record<string, (row: Row) => Kind>} */
const KINDS = {
  flag: () => flag,
  whole: ({ least }) => whole(least),
  amount: () => ['a number from 0', isAmount],
  number: () => ['a number', Number.isFinite],
  positive: () => ['a positive number', (value) => isAmount(value) && value > 0],
  choice: ({ unit }) => [`'${unit.split('|').join("' or '")}'`, (value) => unit.split('|').includes(value)],
  classes: () => ['a class or an array of them', isTexts],
  columns: () => ['a name or an array of them', isTexts],
  densities: () => ['the content of a CSV file, or an object of numbers by material', (value) =>
    isText(value) || !!viewOf(value) || (value.constructor === Object && Object.values(value).every(isAmount))],
};

/**
 * The table's options, and those that only this package has.
 * @param {Row[]} table
 * @returns {Accepted}
 */
function acceptedOf(table) {
  const within = (/** @type {string[]} */ ...scopes) => Object.fromEntries(table
    .filter(({ scope }) => scopes.includes(scope))
    .map((row) => [row.name.replace(/_(.)/g, (_, letter) => letter.toUpperCase()), KINDS[row.kind](row)]));
  const geometry = { ...within('geometry'), edges: flag };
  /** @type {Record<string, Kind>} */
  const model = {
    ...geometry,
    ...within('selection', 'takeoff', 'totals', 'junctions', 'audit', 'output'),
    check: flag,
    name: ['a string', isText],
    progress: ['a function', (value) => typeof value === 'function'],
  };
  return { geometry, model, open: { ...model, ...within('file'), maxMemory: whole(1) } };
}

/** @type {Accepted | undefined} */
let known;

/** Asks the module once. The next model takes over that instance. */
export async function accepted() {
  if (known) return known;
  const instance = await Instance.create();
  try {
    return known = acceptedOf(instance.call('options', []));
  } finally {
    instance.close();
  }
}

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
    const key = name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    if (name === 'columns' || name === 'groupBy') return [value].flat().map((column) => [key, column]);
    return [[key, viewOf(value) ?? String(value)]];
  });
}

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** @type {(matrix: ArrayLike<number>) => Argument} */
export const matrixOf = (matrix) => ['matrix', Float64Array.from(matrix)];

/**
 * Copies of the mesh's arrays.
 * @param {import('./index.d.ts').Operand} mesh
 * @returns {Argument[]}
 */
export function meshOf(mesh) {
  if (typeof mesh?.positions?.length !== 'number' || typeof mesh.indices?.length !== 'number') {
    throw new TypeError('a mesh must have the arrays positions and indices');
  }
  const indices = Uint32Array.from(mesh.indices);
  if (indices.some((index, i) => index !== mesh.indices[i])) throw new TypeError('indices must be whole numbers from 0');
  return [['positions', Float64Array.from(mesh.positions)], ['indices', indices], matrixOf(mesh.matrix ?? IDENTITY)];
}
