// A program that uses the package, for a type checker to read.
import { cut, difference, init, open, Solid, type Element } from 'netbody';

const model = await open(new Uint8Array(), { takeoff: true });
const volume: number | null = model.records()[0].NetVolume;
const positions: Float32Array[] = [...model.elements()].flatMap(({ parts }) => parts.map(({ mesh }) => mesh.positions));
const wall: Element = await cut({ positions: positions[0], indices: [0, 1, 2] }, [], { tolerance: volume ?? 1e-5 });
// @ts-expect-error A volume may be blank.
const sure: number = wall.NetVolume;
// @ts-expect-error There is no such option.
model.records({ volume: sure });
const length: number | null | undefined = model.records({ columns: 'Cost.Item' })[0]['base.Length'];
// @ts-expect-error A property may be a text.
const item: number | null | undefined = model.records()[0]['Cost.Item'];
console.log(length, item, model.properties(1).Cost.Item, model.totals({ groupBy: ['storey'] })[0].by.storey);
const block = await Solid.from({ positions: positions[0], indices: [0, 1, 2] }, { id: 1 });
await Solid.from(difference(block, [block], { maxWork: block.volume }).mesh());
await init(new URL('https://example.com/netbody.wasm'));
await init('netbody.wasm');
const layer: string = (await open(new Blob([]))).section({ point: [0, 0, model.tree()[0].level ?? 0] })[0].layers[0].material;
console.log(layer, block.section({ point: [0, 0, 1], normal: [1, 0, 0] }).loops[0][0], wall.junctions?.neighbours[0].floor);
