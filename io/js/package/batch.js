// @ts-check
// Reads the batches of rows and elements that io/js/batch.cpp writes.

/** @typedef {import('./instance.js').Instance} Instance */
/** @typedef {import('./index.d.ts').Element} Element */

/** How many values a record has. Rows and elements share the first fifteen. */
const VALUES_OF_ROW = 18;
const VALUES_OF_ELEMENT = 21;

const decoder = new TextDecoder();

/**
 * @param {Uint8Array} bytes
 * @param {import('./index.d.ts').Row[]} rows Takes them.
 */
export function readRows(bytes, rows) {
  const v = JSON.parse(decoder.decode(bytes));
  for (let i = 0; i < v.length; i += VALUES_OF_ROW) {
    const row = {
      id: v[i], global_id: v[i + 1], class: v[i + 2], name: v[i + 3], storey: v[i + 4],
      status: v[i + 7], engine: v[i + 8], features: v[i + 15],
      GrossVolume: v[i + 9], NetVolume: v[i + 10], GrossSurfaceArea: v[i + 11], NetSurfaceArea: v[i + 12],
      SurfaceGenusBeforeFeatures: v[i + 13], SurfaceGenusAfterFeatures: v[i + 14],
      notes: v[i + 16], type: v[i + 5], material: v[i + 6],
    };
    rows.push(v[i + 17] ? Object.assign(row, v[i + 17]) : row);
  }
}

/** The numbers of a batch, which are read once, in order. */
class Numbers {
  /**
   * @param {Float64Array} numbers
   * @param {object[]} meshes Those of earlier batches. It takes the new ones.
   */
  constructor(numbers, meshes) {
    this.numbers = numbers;
    this.meshes = meshes;
    this.at = 0;
  }

  next() { return this.numbers[this.at++]; }

  /**
   * A view of the module's memory.
   * @template T
   * @param {new (buffer: any, address: number, length: number) => T} Type
   */
  view(Type) { return new Type(this.numbers.buffer, this.next(), this.next()); }

  /**
   * The same as an array of its own.
   * @param {Float32ArrayConstructor | Uint32ArrayConstructor} Type
   */
  copy(Type) {
    if (this.numbers[this.at + 1] > 0) return new Type(this.view(/** @type {any} */ (Type)));
    this.at += 2;
    return new Type(0);
  }

  mesh() {
    const id = this.next();
    return this.meshes[id] ??= {
      positions: this.copy(Float32Array),
      normals: this.copy(Float32Array),
      indices: this.copy(Uint32Array),
      edges: this.copy(Float32Array),
      id,
    };
  }

  parts() {
    const parts = [];
    for (let left = this.next(); left > 0; left--) {
      const mesh = this.mesh();
      const { numbers: n, at: i } = this;
      /** @type {any} */
      const part = {
        matrix: [
          n[i], n[i + 1], n[i + 2], n[i + 3], n[i + 4], n[i + 5], n[i + 6], n[i + 7],
          n[i + 8], n[i + 9], n[i + 10], n[i + 11], n[i + 12], n[i + 13], n[i + 14], n[i + 15],
        ],
        colour: [n[i + 16], n[i + 17], n[i + 18], n[i + 19]],
        styled: n[i + 20] !== 0,
        item: n[i + 21],
        mesh,
      };
      this.at += 22;
      if (this.next()) part.face_features = this.view(Float64Array).slice();
      parts.push(part);
    }
    return parts;
  }
}

/**
 * Copies a batch of elements out of the instance.
 * @param {Instance} instance
 * @param {[number, number, number]} reply
 * @param {object[]} meshes Those of earlier batches of the same iterator.
 * @returns {Element[]}
 */
export function readElements(instance, reply, meshes = []) {
  const numbers = new Numbers(instance.array(reply), meshes);
  const count = numbers.next();
  const v = JSON.parse(decoder.decode(numbers.view(Uint8Array)));
  const elements = [];
  for (let i = 0; elements.length < count; i += VALUES_OF_ELEMENT) {
    /** @type {any} */
    const element = {
      id: v[i], global_id: v[i + 1], class: v[i + 2], name: v[i + 3], storey: v[i + 4],
      type: v[i + 5], material: v[i + 6], status: v[i + 7], engine: v[i + 8],
      GrossVolume: v[i + 9], NetVolume: v[i + 10], GrossSurfaceArea: v[i + 11], NetSurfaceArea: v[i + 12],
      SurfaceGenusBeforeFeatures: v[i + 13], SurfaceGenusAfterFeatures: v[i + 14],
      origin: v[i + 15] === null ? null : [v[i + 15], v[i + 16], v[i + 17]],
      parent: v[i + 18] || null,
      notes: [], coded_notes: [], features: [],
      parts: numbers.parts(),
    };
    if (numbers.next()) element.gross = numbers.parts();
    if (v[i + 19]) element.fills = v[i + 19];
    elements.push(v[i + 20] ? Object.assign(element, v[i + 20]) : element);
  }
  return elements;
}
