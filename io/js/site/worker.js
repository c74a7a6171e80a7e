// @ts-check
// Holds one model, and writes it in the formats that the page asks for.
import { open } from './package/index.js';

/** @typedef {import('./package/index.js').Model} Model */

/** Milliseconds between two messages on the progress. */
const PACE = 50;

/** @type {Promise<Model> | undefined} */
let model;
let lastTold = 0;

/** @type {(done: number, total: number) => void} */
function progress(done, total) {
  if (done < total && performance.now() - lastTold < PACE) return;
  lastTold = performance.now();
  postMessage({ share: done / total });
}

addEventListener('message', async ({ data: { file, format, options } }) => {
  try {
    model ??= open(file, { name: file.name, progress });
    const bytes = (await model).write(format, options);
    postMessage({ bytes }, { transfer: [bytes.buffer] });
  } catch (error) {
    postMessage({ error: error instanceof Error ? error.message : String(error) });
  }
});
