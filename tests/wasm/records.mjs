// node records.mjs FILE [OPTIONS as JSON] prints the package's records as CSV.
import { readFile } from 'node:fs/promises';
import { open } from 'netbody';

const [file, options = '{}'] = process.argv.slice(2);
const model = await open(await readFile(file), JSON.parse(options));
const records = model.records();
const line = (cells) => cells.map((cell) => `"${String(cell ?? '').replaceAll('"', '""')}"`).join();
console.log([Object.keys(records[0] ?? {}), ...records.map(Object.values)].map(line).join('\n'));
