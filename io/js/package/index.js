// @ts-check
// netbody for browsers, workers and Node. index.d.ts says what each call takes and gives.
import { readElements, readRows } from './batch.js';
import { compile, Instance } from './instance.js';
import { accepted, argumentsOf, checked, meshOf, viewOf } from './options.js';
import { planeOf, readSections } from './section.js';

export { difference, intersection, Solid, union } from './solid.js';

/** @typedef {import('./instance.js').Argument} Argument */
/** @typedef {import('./index.d.ts').Model} Api */
/** @typedef {import('./index.d.ts').Options} Options */

/** The endings by which the module knows its formats. It writes only the data of the HTML report. */
const FORMATS = { ifc: '.ifc', csv: '.csv', json: '.json', xlsx: '.xlsx', glb: '.glb', obj: '.obj', svg: '.svg', report: '.html' };

/** @type {(key: number | string) => Argument} */
function keyOf(key) {
  if (typeof key === 'string') return ['global_id', key];
  if (Number.isInteger(key) && key >= 0) return ['id', String(key)];
  throw new TypeError('an element is named by its instance number or its GlobalId');
}

/** @implements {Api} */
class Model {
  #instance;
  #kinds;
  #defaults;
  #cursors = 0;
  /** @type {string | undefined} The options with which the module has resolved the bodies for sections. */
  #sliced;

  /**
   * @param {Instance} instance
   * @param {import('./options.js').Accepted['model']} kinds
   * @param {Options} defaults
   * @param {Api['info']} info
   */
  constructor(instance, kinds, defaults, info) {
    this.#instance = instance;
    this.#kinds = kinds;
    this.#defaults = defaults;
    this.info = info;
  }

  /**
   * @param {string} name
   * @param {Options} options
   * @param {Argument[]} more
   * @param {(bytes: Uint8Array) => void} [emit]
   */
  #call(name, options, more = [], emit = undefined) {
    const all = { ...this.#defaults, ...checked(options, this.#kinds) };
    return this.#instance.call(name, [...argumentsOf(all), ...more], { progress: all.progress, emit });
  }

  /** @type {Api['list']} */
  list(options = {}) { return this.#call('list', options); }

  /** @type {Api['records']} */
  records(options = {}) {
    /** @type {ReturnType<Api['records']>} */
    const rows = [];
    this.#call('records', options, [], (bytes) => readRows(bytes, rows));
    return rows;
  }

  /** @type {Api['elements']} */
  elements(options = {}) {
    /** @type {Argument[]} */
    const cursor = [['cursor', String(++this.#cursors)]];
    const progress = options?.progress ?? this.#defaults.progress;
    const count = this.#call('begin', options, progress ? [...cursor, ['counted', 'true']] : cursor);
    return this.#iterate(cursor, count, progress);
  }

  /**
   * @param {Argument[]} cursor
   * @param {number} count
   * @param {Options['progress']} progress
   */
  *#iterate(cursor, count, progress) {
    /** @type {object[]} */
    const meshes = [];
    try {
      for (let done = 0; ;) {
        const batch = readElements(this.#instance, this.#instance.call('next', cursor), meshes);
        if (batch.length === 0) return;
        for (const element of batch) {
          this.#instance.requireUsable();
          progress?.(++done, count);
          yield element;
        }
      }
    } finally {
      if (this.#instance.usable) this.#instance.call('end', cursor);
    }
  }

  /** @type {Api['resolve']} */
  resolve(key, options = {}) { return readElements(this.#instance, this.#call('resolve', options, [keyOf(key)]))[0]; }

  /** @type {Api['feature']} */
  feature(id, options = {}) {
    if (!Number.isInteger(id) || id < 0) throw new TypeError('a feature is named by its instance number');
    const { batch, host, frame } = this.#call('feature', options, [keyOf(id)]);
    return { ...readElements(this.#instance, batch)[0], host, frame: Array.from(this.#instance.array(frame)) };
  }

  /** @type {Api['tree']} */
  tree(options = {}) { return this.#call('tree', options); }

  /** @type {Api['section']} */
  section(plane, options = {}) {
    const chosen = JSON.stringify(options);
    /** @type {Argument[]} */
    const more = [planeOf(plane), ['again', String(chosen === this.#sliced)]];
    if (chosen !== this.#sliced) this.#sliced = undefined;
    const reply = this.#call('section', options, more);
    this.#sliced = chosen;
    return readSections(this.#instance, reply);
  }

  /** @type {Api['properties']} */
  properties(key) { return this.#instance.call('properties', [keyOf(key)]); }

  /** @type {Api['totals']} */
  totals(options = {}) { return this.#call('totals', options, [['takeoff', 'true']]); }

  /** @type {Api['check']} */
  check(options = {}) { return this.#call('check', options); }

  /** @type {Api['write']} */
  write(format, options = {}) {
    if (!Object.hasOwn(FORMATS, format)) throw new TypeError(`the format must be one of ${Object.keys(FORMATS).join(', ')}`);
    /** @type {Uint8Array[]} */
    const blocks = [];
    this.#call('write', options, [['format', FORMATS[format]]], (block) => blocks.push(block.slice()));
    const bytes = new Uint8Array(blocks.reduce((size, block) => size + block.length, 0));
    blocks.reduce((offset, block) => (bytes.set(block, offset), offset + block.length), 0);
    return bytes;
  }

  close() { this.#instance.close(); }
}

/** @type {typeof import('./index.d.ts').open} */
export async function open(bytes, options = {}) {
  // A copy, since the caller may change its object while the module loads.
  const given = typeof options === 'object' && options !== null ? { ...options } : options;
  const kinds = await accepted();
  const { maxMemory, maxUnpackedBytes, maxListDepth, ...defaults } = checked(given, kinds.open);
  const content = viewOf(typeof Blob === 'function' && bytes instanceof Blob ? await bytes.arrayBuffer() : bytes);
  if (!content) throw new TypeError("open() takes a file's bytes: a Uint8Array, an ArrayBuffer or a Blob");
  const instance = await Instance.create(maxMemory);
  const limits = argumentsOf(checked({ maxUnpackedBytes, maxListDepth }, kinds.open));
  return new Model(instance, kinds.model, { name: 'model.ifc', ...defaults }, instance.call('open', [...limits, ['bytes', content]]));
}

/** @type {(mesh: import('./index.d.ts').Operand, kind: string) => Argument[]} */
const operandOf = (mesh, kind) => [['kind', kind], ...meshOf(mesh), ['normals', Float64Array.from(mesh.normals ?? [])]];

/** @type {typeof import('./index.d.ts').cut} */
export async function cut(host, voids = [], { projections = [], ...options } = {}) {
  const operands = [
    ...operandOf(host, 'host'),
    ...voids.flatMap((mesh) => operandOf(mesh, 'void')),
    ...projections.flatMap((mesh) => operandOf(mesh, 'projection')),
  ];
  if (host.frame) operands.push(['frame', Float64Array.from(host.frame)]);
  const args = [...argumentsOf(checked(options, (await accepted()).geometry)), ...operands];
  const instance = await Instance.create();
  try {
    return readElements(instance, instance.call('cut', args))[0];
  } finally {
    instance.close();
  }
}

/** @type {typeof import('./index.d.ts').init} */
export async function init(source) { await compile(source); }
