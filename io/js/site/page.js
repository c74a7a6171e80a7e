// @ts-check
// Takes a file, has a worker compute the report's data, and shows the command's own report around it.

export {};  // A module, so its names are its own.

/** Where report.html takes its data. */
const DATA_MARK = 'NETBODY_DATA';

const byId = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
const bar = /** @type {HTMLProgressElement} */ (document.getElementById('progress'));
const buttons = [...byId('downloads').querySelectorAll('button')];

/** @typedef {{ file: File, worker: Worker, options: object, report?: Blob }} Job */

/** @type {Job | undefined} The one whose report shows. */
let shown;
/** @type {Job | undefined} The one that is to replace it. */
let pending;
/** @type {ArrayBuffer | undefined} */
let densities;

/** @type {(text: string, busy?: boolean, failed?: boolean) => void} */
function say(text, busy = false, failed = false) {
  byId('status').textContent = text;
  byId('status').classList.toggle('error', failed);
  bar.hidden = !busy;
  bar.removeAttribute('value');
  for (const button of buttons) button.disabled = busy;
}

/** @type {(error: unknown, name: string) => void} */
const complain = (error, name) => say(`${name}: ${error instanceof Error ? error.message : error}`, false, true);

/** @param {string} name */
async function load(name) {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`${name} cannot be loaded`);
  return response;
}

/**
 * Never settles if another file takes over meanwhile.
 * @param {Job} job
 * @param {string} format
 * @returns {Promise<BlobPart>}
 */
function write({ file, worker, options }, format) {
  return new Promise((resolve, reject) => {
    worker.onerror = (event) => reject(new Error(event.message || 'the worker cannot be started'));
    worker.onmessage = ({ data }) => {
      if ('error' in data) reject(new Error(data.error));
      else if ('bytes' in data) resolve(data.bytes);
      else if (data.share < 1) bar.value = data.share;
      else bar.removeAttribute('value');  // What is left takes an unknown time.
    };
    worker.postMessage({ file, format, options });
  });
}

/**
 * A new frame for each report, since changing the address of one would add to the browser's history.
 * @param {Blob} report
 * @returns {Promise<HTMLIFrameElement>} Once the report has filled itself.
 */
function frameOf(report) {
  const frame = Object.assign(document.createElement('iframe'), { title: 'Report', src: URL.createObjectURL(report) });
  document.querySelector('main')?.append(frame);
  return new Promise((resolve) => frame.addEventListener('load', () => resolve(frame)));
}

/** @param {HTMLIFrameElement | null} frame */
function discard(frame) {
  if (frame) URL.revokeObjectURL(frame.src);
  frame?.remove();
}

/**
 * The report that shows stays until the new one is ready, and stays for good if the file cannot be read.
 * @param {File | undefined} file
 */
async function show(file) {
  if (!file) return;
  pending?.worker.terminate();
  const takeoff = byId('takeoff').checked;
  const options = { takeoff, densities: takeoff ? densities : undefined, check: byId('check').checked, junctions: byId('junctions').checked };
  /** @type {Job} */
  const job = pending = { file, options, worker: new Worker('worker.js', { type: 'module' }) };
  say(`Reading ${file.name}…`, true);
  try {
    const [page, data] = await Promise.all([load('report.html').then((got) => got.text()), write(job, 'report')]);
    if (job !== pending) return;
    say(`Showing ${file.name}…`, true);
    const mark = page.indexOf(DATA_MARK);
    job.report = new Blob([page.slice(0, mark), data, page.slice(mark + DATA_MARK.length)], { type: 'text/html' });
    const frame = await frameOf(job.report);
    if (job !== pending) return discard(frame);
    discard(document.querySelector('iframe#report'));
    frame.id = 'report';
    acceptDrops(frame.contentWindow);
    shown?.worker.terminate();
    [shown, pending] = [job, undefined];
    byId('downloads').hidden = false;
    byId('welcome').hidden = true;
    say('');
  } catch (error) {
    if (job !== pending) return;
    job.worker.terminate();
    pending = undefined;
    complain(error, file.name);
  }
}

const showAgain = () => show((pending ?? shown)?.file);

async function takeDensities() {
  const file = byId('densities').files?.[0];
  if (!file) return;
  densities = await file.arrayBuffer();
  byId('choose-densities').textContent = `Densities: ${file.name}`;
  byId('densities').value = '';
  showAgain();
}

/** @param {string} format */
async function download(format) {
  const job = shown;
  if (!job?.report) return;
  const name = `${job.file.name.replace(/\.[^.]*$/, '')}${format === 'ifc' ? '-measured' : ''}.${format}`;
  say(`Writing ${name}…`, true);
  try {
    const href = URL.createObjectURL(format === 'html' ? job.report : new Blob([await write(job, format)]));
    Object.assign(document.createElement('a'), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);  // The browser reads it after the click.
    say('');
  } catch (error) {
    complain(error, name);
  }
}

/** @param {Window | null} target */
function acceptDrops(target) {
  target?.addEventListener('dragover', (event) => {
    event.preventDefault();
    document.body.classList.add('dragging');
  });
  target?.addEventListener('dragleave', () => document.body.classList.remove('dragging'));
  target?.addEventListener('drop', (event) => {
    event.preventDefault();
    document.body.classList.remove('dragging');
    show(event.dataTransfer?.files[0]);
  });
}

acceptDrops(window);
byId('choose').addEventListener('click', () => byId('file').click());
byId('file').addEventListener('change', () => {
  show(byId('file').files?.[0]);
  byId('file').value = '';  // So that the same file can be chosen again.
});
for (const id of ['takeoff', 'check', 'junctions']) byId(id).addEventListener('change', showAgain);
byId('takeoff').addEventListener('change', () => { byId('choose-densities').hidden = !byId('takeoff').checked; });
byId('choose-densities').addEventListener('click', () => byId('densities').click());
byId('densities').addEventListener('change', takeDensities);
for (const button of buttons) button.addEventListener('click', () => download(button.dataset.format ?? ''));
byId('example').addEventListener('click', () => load('house.ifc')
  .then(async (response) => show(new File([await response.blob()], 'house.ifc')))
  .catch((error) => complain(error, 'The example')));
