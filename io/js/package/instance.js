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
 */

const PAGE_BYTES = 65536;
const FIRST_PAGES = 128;  // The stack, the module's data and a little more.
const MOST_PAGES = 65536;  // All that 32 bits address.
const NOT_SUPPORTED = 58;  // As WASI numbers that error.
const ARRAY_TYPES = [Float32Array, Float64Array, Uint32Array];

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

/** @param {URL} url */
async function load(url) {
  if (url.protocol === 'file:') {
    const name = 'node:fs/promises';  // Not a literal, so that a bundler for browsers leaves it alone.
    return (await import(/* webpackIgnore: true */ /* @vite-ignore */ name)).readFile(url);
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} cannot be loaded: ${response.status} ${response.statusText}`);
  return response.arrayBuffer();
}

/**
 * Compiles the module for all later instances. A failure is not kept, so that the next call tries again.
 * @param {URL | BufferSource | WebAssembly.Module} [source]
 */
export function compile(source) {
  if (source === undefined && compiled) return compiled;
  const from = source ?? new URL('./netbody.wasm', import.meta.url);
  const attempt = (async () => {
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

export class Instance {
  /** @type {{ exports: Exports, memory: WebAssembly.Memory, exchange: number } | undefined} */
  #live;
  #whyGone = '';
  /** @type {Listeners | undefined} Set while a call runs. */
  #listeners;
  /** @type {{ error: unknown } | undefined} What a listener has thrown. */
  #thrown;

  /** @param {number} [maxMemory] Bytes. */
  static async create(maxMemory = Infinity) {
    const module = await compile();
    const instance = new Instance();
    const maximum = Math.max(FIRST_PAGES, Math.min(MOST_PAGES, Math.floor(maxMemory / PAGE_BYTES)));
    let memory;
    try {
      memory = new WebAssembly.Memory({ initial: FIRST_PAGES, maximum });
    } catch (error) {
      throw outOfMemory(error);
    }
    const made = await WebAssembly.instantiate(module, instance.#imports(module, memory));
    const exports = /** @type {Exports} */ (made.exports);
    exports._initialize();
    instance.#live = { exports, memory, exchange: exports.create() };
    return instance;
  }

  get usable() { return this.#live !== undefined; }

  /** Lets go of the memory. */
  close(why = 'the model is closed') {
    if (this.#live) this.#whyGone = why;
    this.#live = undefined;
  }

  /**
   * @param {string} name
   * @param {Argument[]} args
   * @param {Listeners} listeners
   * @returns {any}
   */
  call(name, args, listeners = {}) {
    if (!this.#live) throw new Error(this.#whyGone);
    if (this.#listeners) throw new Error('the model is busy: it cannot be used from its own progress callback');
    const { exports, memory, exchange } = this.#live;
    let size;
    this.#listeners = listeners;
    try {
      const fits = ['call', name, ...args.flat()].every((value) => {
        const bytes = bytesOf(value);
        const address = exports.argument(exchange, Math.min(bytes.length, 2 ** 32 - 1)) >>> 0;
        if (address !== 0) new Uint8Array(memory.buffer).set(bytes, address);
        return address !== 0;
      });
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
   */
  array([type, address, length]) {
    if (!this.#live) throw new Error(this.#whyGone);
    return new ARRAY_TYPES[type](this.#live.memory.buffer, address, length);
  }

  /**
   * An exception must not pass through the module, so it cancels the call and is thrown after it.
   * @param {() => void} tell
   */
  #guarded(tell) {
    try {
      tell();
      return this.usable;
    } catch (error) {
      this.#thrown = { error };
      return false;
    }
  }

  /**
   * @param {WebAssembly.Module} module
   * @param {WebAssembly.Memory} memory
   */
  #imports(module, memory) {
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
          this.#guarded(() => this.#listeners?.progress?.(done, total)),
        emit: (/** @type {number} */ address, /** @type {number} */ size) =>
          this.#guarded(() => this.#listeners?.emit?.(new Uint8Array(memory.buffer, address >>> 0, size >>> 0))),
      },
    };
  }
}
