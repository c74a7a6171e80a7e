// @ts-check
// One instance of the WebAssembly module, with a memory of its own. io/js/exports.cpp is its other half.

/** @typedef {[string, string | ArrayBufferView]} Argument */
/** @typedef {{ progress?: (done: number, total: number) => void, emit?: (bytes: Uint8Array) => void }} Listeners */
/**
 * @typedef {object} Exports
 * @property {() => void} _initialize
 * @property {() => number} create
 * @property {(exchange: number, size: number) => number} argument
 * @property {(exchange: number) => number} call
 * @property {(exchange: number) => number} reply
 * @property {(exchange: number) => void} destroy
 */
/** @typedef {{ module: WebAssembly.Module, memory: WebAssembly.Memory, maximum: number, owner: Instance }} Setting */
/** @typedef {{ setting: Setting, exports: Exports, exchange: number }} Live */

const PAGE_BYTES = 65536;
const FIRST_PAGES = 128;  // The stack, the module's data and a little more.
const MOST_PAGES = 65536;  // All that 32 bits address.
const MOST_SPARE_PAGES = MOST_PAGES / 16;  // Freed blocks keep their sizes, so the next model may lose this much.
const NOT_SUPPORTED = 58;  // As WASI numbers that error.
const ARRAY_TYPES = [Float32Array, Float64Array, Uint32Array, BigUint64Array];

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

/** Every module starts with these bytes. */
const MAGIC = [0x00, 0x61, 0x73, 0x6d];
const ADVICE = 'If a bundler has moved netbody.wasm, pass its address to init().';

/** @param {URL} url */
async function load(url) {
  let bytes;
  if (url.protocol === 'file:') {
    const name = 'node:fs/promises';  // Not a literal, so that a bundler for browsers leaves it alone.
    bytes = await (await import(/* webpackIgnore: true */ /* @vite-ignore */ name)).readFile(url);
  } else {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`${url} cannot be loaded: ${response.status} ${response.statusText}. ${ADVICE}`);
    bytes = new Uint8Array(await response.arrayBuffer());
  }
  // A development server answers any unknown address with its start page.
  if (MAGIC.some((byte, i) => bytes[i] !== byte)) throw new WebAssembly.CompileError(`${url} is no WebAssembly module. ${ADVICE}`);
  return bytes;
}

/**
 * A string is relative to the page or the worker. Under Node it may be a path.
 * @param {string} address
 */
async function urlOf(address) {
  const base = globalThis.document?.baseURI ?? globalThis.location?.href;
  if (base || /^[a-z][a-z\d+.-]+:/i.test(address)) return new URL(address, base);
  const name = 'node:url';
  return (await import(/* webpackIgnore: true */ /* @vite-ignore */ name)).pathToFileURL(address);
}

/**
 * Compiles the module for all later instances. A failure is not kept, so that the next call tries again.
 * @param {import('./index.d.ts').ModuleSource} [source]
 */
export function compile(source) {
  if (source === undefined && compiled) return compiled;
  const attempt = (async () => {
    const from = typeof source === 'string' ? await urlOf(source) : source ?? new URL('./netbody.wasm', import.meta.url);
    const loaded = from instanceof URL ? await load(from) : from;
    return loaded instanceof WebAssembly.Module ? loaded : WebAssembly.compile(loaded);
  })();
  compiled = attempt;
  attempt.catch(() => { if (compiled === attempt) compiled = undefined; });
  return attempt;
}

/** Most strings are short, and a buffer for each would keep the garbage collector busy. */
const scratch = new Uint8Array(256);

/**
 * Valid until the next call.
 * @param {string | ArrayBufferView} value
 */
function bytesOf(value) {
  if (typeof value !== 'string') return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  const { read, written } = encoder.encodeInto(value, scratch);
  return read === value.length ? scratch.subarray(0, written) : encoder.encode(value);
}

const outOfMemory = (/** @type {unknown} */ cause) => new Error('out of memory', { cause });

/** @param {number} maximum Pages. */
function memoryOf(maximum) {
  try {
    return new WebAssembly.Memory({ initial: FIRST_PAGES, maximum });
  } catch (error) {
    throw outOfMemory(error);
  }
}

/**
 * What was closed last, until the garbage collector takes it. Its pages are in place and its code is warm.
 * @type {WeakRef<Live> | undefined}
 */
let spare;

export class Instance {
  /** @type {Live | undefined} */
  #live;
  #whyGone = '';
  /** @type {Listeners | undefined} Set while a call runs, and so when one traps. */
  #listeners;
  /** @type {{ error: unknown } | undefined} What a listener has thrown. */
  #thrown;

  /** @param {number} [maxMemory] Bytes. */
  static async create(maxMemory = Infinity) {
    const module = await compile();
    const instance = new Instance();
    const maximum = Math.max(FIRST_PAGES, Math.min(MOST_PAGES, Math.floor(maxMemory / PAGE_BYTES)));
    let live = spare?.deref();
    spare = undefined;
    if (live?.setting.module !== module || live.setting.maximum !== maximum) {
      const setting = { module, memory: memoryOf(maximum), maximum, owner: instance };
      const exports = /** @type {Exports} */ ((await WebAssembly.instantiate(module, Instance.#imports(setting))).exports);
      exports._initialize();
      live = { setting, exports, exchange: 0 };
    }
    live.setting.owner = instance;
    live.exchange = live.exports.create();
    instance.#live = live;
    return instance;
  }

  get usable() { return this.#live !== undefined; }

  /** Throws if it is closed. */
  requireUsable() {
    if (!this.#live) throw new Error(this.#whyGone);
    return this.#live;
  }

  /** Lets go of the memory. */
  close(why = 'the model is closed') {
    const live = this.#live;
    if (!live) return;
    this.#whyGone = why;
    this.#live = undefined;
    if (this.#listeners || live.setting.memory.buffer.byteLength > MOST_SPARE_PAGES * PAGE_BYTES) return;
    live.exports.destroy(live.exchange);
    spare = new WeakRef(live);
  }

  /**
   * @param {string} name
   * @param {Argument[]} args
   * @param {Listeners} listeners
   * @returns {any}
   */
  call(name, args, listeners = {}) {
    const { exports, exchange, setting: { memory } } = this.requireUsable();
    if (this.#listeners) throw new Error('the model is busy: it cannot be used from its own progress callback');
    let size;
    this.#listeners = listeners;
    try {
      const put = (/** @type {Argument[1]} */ value) => {
        const bytes = bytesOf(value);
        const address = exports.argument(exchange, Math.min(bytes.length, 2 ** 32 - 1)) >>> 0;
        if (address !== 0) new Uint8Array(memory.buffer).set(bytes, address);
        return address !== 0;
      };
      const fits = put('call') && put(name) && args.every((argument) => argument.every(put));
      size = fits ? exports.call(exchange) >>> 0 : 0;
    } catch (cause) {
      // A trap unwinds nothing, so nothing in this memory can be trusted. Other models have their own.
      const why = `netbody has stopped on this model (${cause}); it must be opened again`;
      this.close(why);
      throw new Error(why, { cause });
    } finally {
      this.#listeners = undefined;
    }
    const thrown = this.#thrown;
    this.#thrown = undefined;
    if (thrown) throw thrown.error;
    if (size === 0) throw outOfMemory(undefined);
    const reply = JSON.parse(decoder.decode(new Uint8Array(memory.buffer, exports.reply(exchange) >>> 0, size)));
    if ('error' in reply) throw new Error(reply.error);
    return reply.value;
  }

  /**
   * An array in the last reply. It is valid until the next call.
   * @param {[number, number, number]} place
   * @returns {any}
   */
  array([type, address, length]) {
    return new ARRAY_TYPES[type](this.requireUsable().setting.memory.buffer, address, length);
  }

  /**
   * An exception must not pass through the module, so it cancels the call and is thrown after it.
   * @param {(listeners: Listeners) => void} tell
   */
  #guarded(tell) {
    try {
      tell(this.#listeners ?? {});
      return this.usable;
    } catch (error) {
      this.#thrown = { error };
      return false;
    }
  }

  /** @param {Setting} setting */
  static #imports(setting) {
    const { module, memory } = setting;
    // The module has no files, no environment and no use for the time.
    const system = Object.fromEntries(WebAssembly.Module.imports(module).map(({ name }) => [name, () => NOT_SUPPORTED]));
    const zeros = (/** @type {number[]} */ ...addresses) => {
      for (const address of addresses) new Uint32Array(memory.buffer, address >>> 0, 1).fill(0);
      return 0;
    };
    return {
      env: { memory },
      wasi_snapshot_preview1: {
        ...system,
        environ_sizes_get: zeros,
        environ_get: () => 0,
        proc_exit: () => { throw new Error('exit'); },
      },
      host: {
        progress: (/** @type {number} */ done, /** @type {number} */ total) =>
          setting.owner.#guarded(({ progress }) => progress?.(done, total)),
        emit: (/** @type {number} */ address, /** @type {number} */ size) =>
          setting.owner.#guarded(({ emit }) => emit?.(new Uint8Array(memory.buffer, address >>> 0, size >>> 0))),
      },
    };
  }
}
