// @ts-check
// Exact booleans on meshes. All solids live in one instance of the module, so that any two can be combined.
import { Instance } from './instance.js';
import { checked, matrixOf, meshOf, whole } from './options.js';
import { planeOf, readCap } from './section.js';

/** @typedef {import('./instance.js').Argument} Argument */
/** @typedef {import('./index.d.ts').Solid} Api */
/** @typedef {import('./index.d.ts').SolidOptions} Options */

/** @type {Record<string, import('./options.js').Kind>} */
const KINDS = { maxWork: whole(1), cancelled: ['a function', (value) => typeof value === 'function'] };

/** @type {Promise<Instance> | undefined} */
let shared;

/** A new one if the last could not be made, or has stopped. */
async function sharedInstance() {
  const last = shared;
  const instance = await last?.catch(() => undefined);
  if (instance?.usable) return instance;
  if (shared === last || !shared) shared = Instance.create();
  return shared;
}

/**
 * @param {Instance} instance
 * @param {string} action
 * @param {Argument[]} args
 * @param {Options} options
 */
function call(instance, action, args, options) {
  const { maxWork, cancelled } = checked(options, KINDS);
  /** @type {Argument[]} */
  const limit = maxWork === undefined ? [] : [['max_work', String(maxWork)]];
  const progress = () => {
    if (cancelled?.()) throw new Error('the operation was cancelled');
  };
  return instance.call('solid', [['action', action], ...args, ...limit], { progress });
}

/** @param {{ instance: Instance, number: number }} place */
function release({ instance, number }) {
  if (instance.usable) call(instance, 'free', [['solids', Uint32Array.of(number)]], {});
}

const forgotten = new FinalizationRegistry(release);
const PRIVATE = Symbol('private');

/** @type {(action: string, solids: Iterable<Api>, options: Options) => Solid} */
let combine;

/** @implements {Api} */
export class Solid {
  #instance;
  /** @type {number | undefined} */
  #number;

  /**
   * @param {symbol} key
   * @param {Instance} instance
   * @param {number} number
   */
  constructor(key, instance, number) {
    if (key !== PRIVATE) throw new TypeError('a solid is made with Solid.from()');
    this.#instance = instance;
    this.#number = number;
    forgotten.register(this, { instance, number }, this);
  }

  /** @type {typeof import('./index.d.ts').Solid.from} */
  static async from(mesh, { id = 0, ...options } = {}) {
    checked({ id }, { id: whole(0) });
    const arrays = meshOf(mesh);
    const instance = await sharedInstance();
    return new Solid(PRIVATE, instance, call(instance, 'create', [...arrays, ['id', String(id)]], options));
  }

  static {
    combine = (action, solids, options) => {
      const [first, ...others] = solids;
      if (!(first instanceof Solid)) throw new TypeError(`a ${action} needs at least one solid`);
      return new Solid(PRIVATE, first.#instance, first.#call(action, options, others));
    };
  }

  /**
   * @param {string} action
   * @param {Options} options
   * @param {Api[]} others
   * @param {Argument[]} more
   * @returns {any}
   */
  #call(action, options = {}, others = [], more = []) {
    const numbers = Uint32Array.from([this, ...others], (solid) => {
      if (!(solid instanceof Solid)) throw new TypeError('an operand must be a Solid');
      if (solid.#number === undefined || !solid.#instance.usable) throw new Error('the solid is closed');
      return solid.#number;
    });
    return call(this.#instance, action, [['solids', numbers], ...more], options);
  }

  /**
   * @param {string} action
   * @param {Options} [options]
   * @returns {any}
   */
  #arrays(action, options) {
    const { vertices, triangles, solids, sources } = this.#call(action, options);
    const copy = (/** @type {[number, number, number]} */ place) => this.#instance.array(place).slice();
    const mesh = { positions: copy(vertices), indices: copy(triangles) };
    return solids ? { ...mesh, solids: Float64Array.from(copy(solids), Number), sources: copy(sources) } : mesh;
  }

  /**
   * It comes as an array, since the text of a reply has only twelve digits.
   * @param {string} name
   * @returns {number}
   */
  #measure(name) { return Number(this.#instance.array(this.#call(name))[0]); }

  get volume() { return this.#measure('volume'); }
  get area() { return this.#measure('area'); }
  get genus() { return this.#measure('genus'); }

  /** @type {Api['mesh']} */
  mesh() { return this.#arrays('mesh'); }

  /** @type {Api['traced']} */
  traced(options = {}) { return this.#arrays('traced', options); }

  /** @type {Api['section']} */
  section(plane) { return readCap(this.#instance, this.#call('section', {}, [], [planeOf(plane)])); }

  /** @type {Api['transformed']} */
  transformed(matrix, options = {}) {
    return new Solid(PRIVATE, this.#instance, this.#call('transformed', options, [], [matrixOf(matrix)]));
  }

  close() {
    if (this.#number === undefined) return;
    release({ instance: this.#instance, number: this.#number });
    forgotten.unregister(this);
    this.#number = undefined;
  }
}

/** @type {typeof import('./index.d.ts').union} */
export const union = (solids, options = {}) => combine('union', solids, options);

/** @type {typeof import('./index.d.ts').difference} */
export const difference = (solid, cutters, options = {}) => combine('difference', [solid, ...cutters], options);

/** @type {typeof import('./index.d.ts').intersection} */
export const intersection = (solids, options = {}) => combine('intersection', solids, options);
