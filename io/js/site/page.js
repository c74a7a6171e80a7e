// @ts-check
// Takes a file, has a worker compute the report's data, and shows the command's own report around it.

/** Where report.html takes its data. */
const DATA_MARK = 'NETBODY_DATA';

const byId = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
const frame = /** @type {HTMLIFrameElement} */ (document.getElementById('report'));
const bar = /** @type {HTMLProgressElement} */ (document.getElementById('progress'));
const buttons = [...byId('downloads').querySelectorAll('button')];

/** @type {{ file: File, worker: Worker, options: object, report?: Blob } | undefined} */
let current;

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
 * @param {NonNullable<typeof current>} job
 * @param {string} format
 * @returns {Promise<BlobPart>}
 */
function write({ file, worker, options }, format) {
  return new Promise((resolve, reject) => {
    worker.onerror = (event) => reject(new Error(event.message || 'the worker cannot be started'));
    worker.onmessage = ({ data }) => {
      if ('share' in data) bar.value = data.share;
      else if ('error' in data) reject(new Error(data.error));
      else resolve(data.bytes);
    };
    worker.postMessage({ file, format, options });
  });
}

/** @param {File | undefined} file */
async function show(file) {
  if (!file) return;
  current?.worker.terminate();
  const options = { takeoff: byId('takeoff').checked, check: byId('check').checked };
  const job = current = /** @type {NonNullable<typeof current>} */ (
    { file, options, worker: new Worker('worker.js', { type: 'module' }) });
  frame.hidden = byId('downloads').hidden = true;
  byId('welcome').hidden = false;
  say(`Reading ${file.name}…`, true);
  try {
    const [page, data] = await Promise.all([load('report.html').then((got) => got.text()), write(job, 'report')]);
    if (job !== current) return;
    const mark = page.indexOf(DATA_MARK);
    job.report = new Blob([page.slice(0, mark), data, page.slice(mark + DATA_MARK.length)], { type: 'text/html' });
    URL.revokeObjectURL(frame.src);
    frame.src = URL.createObjectURL(job.report);
    frame.hidden = byId('downloads').hidden = false;
    byId('welcome').hidden = true;
    say('');
  } catch (error) {
    if (job === current) complain(error, file.name);
  }
}

/** @param {string} format */
async function download(format) {
  const job = current;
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
frame.addEventListener('load', () => acceptDrops(frame.contentWindow));
byId('choose').addEventListener('click', () => byId('file').click());
byId('file').addEventListener('change', () => {
  show(byId('file').files?.[0]);
  byId('file').value = '';  // So that the same file can be chosen again.
});
for (const id of ['takeoff', 'check']) byId(id).addEventListener('change', () => show(current?.file));
for (const button of buttons) button.addEventListener('click', () => download(button.dataset.format ?? ''));
byId('example').addEventListener('click', () => load('house.ifc')
  .then(async (response) => show(new File([await response.blob()], 'house.ifc')))
  .catch((error) => complain(error, 'The example')));
