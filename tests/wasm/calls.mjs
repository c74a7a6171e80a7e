// The package's calls, on the models that test_package.py has written. Their walls are 4 x 0.25 x 3.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { cut, difference, init, intersection, open, Solid, union } from 'netbody';

const bytesOf = (name) => readFileSync(`${process.argv[2]}/${name}`);
const near = (value, expected) => assert.ok(Math.abs(value - expected) < 1e-5, `${value} is not ${expected}`);

/** The area of each triangle, and the volume that its stated normal gives it by the divergence theorem. */
function* trianglesOf({ positions, normals, indices }) {
  const at = (array, corner) => [...array.subarray(3 * indices[corner], 3 * indices[corner] + 3)];
  const dot = (u, v) => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
  for (let i = 0; i < indices.length; i += 3) {
    const a = at(positions, i);
    const [u, v] = [1, 2].map((k) => at(positions, i + k).map((x, axis) => x - a[axis]));
    const area = dot(at(normals, i), [0, 1, 2].map((k) => u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3])) / 2;
    yield { area, volume: area * dot(at(normals, i), a) / 3 };
  }
}
const volumeOf = (mesh) => [...trianglesOf(mesh)].reduce((sum, { volume }) => sum + volume, 0);
const areaMadeBy = ({ mesh, face_features: makers }, id) =>
  [...trianglesOf(mesh)].reduce((sum, { area }, i) => sum + (makers[i] === id ? area : 0), 0);

function box(size, at = [0, 0, 0]) {
  const quads = [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]];
  return {
    positions: [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) => size.map((side, axis) => side * (i >> (2 - axis) & 1))),
    indices: quads.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]),
    matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...at, 1],
  };
}

test('an element has its meshes, its reveals and its takeoff', async () => {
  const model = await open(new Blob([bytesOf('layered.ifc')]), { densities: { wool: 40 } });
  const [wall] = model.elements({ faceFeatures: true, gross: true, edges: true, perFeature: true });
  model.close();
  assert.equal(wall.name, 'Außenwand');
  near(volumeOf(wall.parts[0].mesh), 2.75);
  near(volumeOf(wall.gross[0].mesh), 3);
  near(areaMadeBy(wall.parts[0], wall.features[0].id), 4 * 0.25);
  assert.equal(wall.parts[0].mesh.edges.length, 24 * 6);
  near(wall.features[0].volume, 0.25);
  near(wall.base.NetSideArea, 11);
  near(wall.base.NetWeight, 11 * (0.15 * 1800 + 0.1 * 40));
  assert.deepEqual(structuredClone(wall), wall);
});

test('a shared mesh is given once, and a blank is null', async () => {
  const model = await open(bytesOf('twins.ifc'));
  const [first, second, broken] = model.elements();
  assert.equal(first.parts[0].mesh, second.parts[0].mesh);
  assert.deepEqual(second.parts[0].matrix.slice(12), [500_002, 5_000_000.125, 1.5, 1]);
  assert.deepEqual([broken.status, broken.parts, broken.coded_notes[0].code], ['failed', [], 'unreadable']);
  assert.equal(broken.coded_notes[0].kind, 'fault');
  assert.equal(model.resolve(first.id, { strict: true }).NetVolume, 3);
  assert.deepEqual(model.records().map((row) => row.NetVolume), [3, 3, null]);
  assert.deepEqual(model.list().map(({ name }) => name), ['First', 'Second', 'Broken']);
  assert.equal(model.resolve(second.global_id).id, second.id);
  assert.equal(model.resolve(first.id).NetVolume, 3);
  assert.deepEqual([model.info.schema, model.info.map_conversion], ['IFC4', null]);
});

test('properties are read, and are columns to total by', async () => {
  const model = await open(bytesOf('properties.ifc'));
  const item = 'Cost v1.2.Item no., main';
  assert.deepEqual(model.properties(200), { Pset_WallCommon: { IsExternal: false, FireRating: 'REI 90' } });
  assert.equal(model.properties('0000000000000000000100')['Cost v1.2'].Leaf, 0.115);
  assert.throws(() => model.properties(999), /no instance #999/);
  assert.deepEqual(model.records({ columns: item }).map((row) => row[item]), ['007', null, null, null]);
  assert.deepEqual(model.resolve(300, { columns: ['ObjectType', item] }).columns, { ObjectType: 'Timber', [item]: null });
  assert.throws(() => model.records({ columns: 'IsExternal' }), /no column 'IsExternal'/);

  const totals = model.totals({ groupBy: '*.IsExternal' });
  assert.deepEqual(totals.map(({ by, NetVolume }) => [by['*.IsExternal'], NetVolume]), [[null, 1], [false, 1.8], [true, 2.75]]);
  assert.deepEqual(totals[1].left_out, { NetArea: 1 });
  assert.deepEqual(JSON.parse(new TextDecoder().decode(model.write('json', { groupBy: ['*.IsExternal'] }))).models[0].totals, totals);
  assert.equal(model.totals()[0].NetVolume, 5.55);
});

test('a check finds an opening that misses', async () => {
  const model = await open(bytesOf('missed.ifc'));
  assert.equal(model.check().length, 1);
  assert.throws(() => model.check({ minVoid: 1 }), /standard's definition/);
});

test('a zipped file is read, and bzip2 is refused by name', async () => {
  near((await open(bytesOf('deflated.zip'))).records()[150].NetVolume, 2.75);
  await assert.rejects(open(bytesOf('deflated.zip'), { maxUnpackedBytes: 1000 }), /over the limit of 1000/);
  await assert.rejects(open(bytesOf('deflated.zip').subarray(0, 2000)), /cut short/);
  await assert.rejects(open(bytesOf('bzip2.zip')), /no bzip2/);
});

test('bad input throws, and all goes on', async () => {
  const model = await open(bytesOf('many.ifc'));
  await assert.rejects(open(new Uint8Array()), Error);
  await assert.rejects(open(bytesOf('many.ifc').subarray(0, 5000)), /line \d+/);
  await assert.rejects(open('many.ifc'), TypeError);
  assert.throws(() => model.records({ tolerence: 1 }), /unknown option 'tolerence'/);
  assert.throws(() => model.records({ tolerance: -1 }), /tolerance must be a positive number/);
  assert.throws(() => model.elements({ include: 'IfcWal' }), /no IFC schema has a class named IfcWal/);
  assert.throws(() => model.records({ densities: 'Brick' }), /densities cannot be read/);
  assert.throws(() => model.resolve(999_999), /no instance #999999/);
  assert.throws(() => model.write('pdf'), TypeError);
  assert.equal(model.records({ include: ['IfcSlab', 'IfcWall'] }).length, 300);
  model.close();
  model.close();
  assert.throws(() => model.records(), /closed/);
});

test('a closed model stays closed while the next ones use its memory', async () => {
  const first = await open(bytesOf('many.ifc'));
  const left = first.elements();
  left.next();
  first.close();
  const [second, third] = await Promise.all([open(bytesOf('twins.ifc')), open(bytesOf('layered.ifc'))]);
  assert.throws(() => left.next(), /closed/);
  first.close();
  assert.deepEqual(second.records().map((row) => row.NetVolume), [3, 3, null]);
  assert.throws(() => third.records({ progress: () => third.close() }), /cancelled/);
  near((await open(bytesOf('layered.ifc'))).records()[0].NetVolume, 2.75);
});

test('lack of memory throws, and all goes on', async () => {
  const many = bytesOf('many.ifc');
  await assert.rejects(open(Buffer.concat([many, Buffer.alloc(2 ** 24, ' ')]), { maxMemory: 2 ** 24 }), /memory/);
  const padded = await open(Buffer.concat([many, Buffer.alloc(12e6, ' ')]), { maxMemory: 26e6 });
  assert.throws(() => padded.write('ifc'), /not enough memory/);
  assert.equal((await open(many)).records().length, 300);
});

test('progress is told, and an exception from it cancels', async () => {
  const model = await open(bytesOf('many.ifc'));
  const told = [];
  const progress = (done, total) => {
    if (told.push([done, total]) === 2) throw new RangeError('enough');
  };
  assert.throws(() => model.records({ progress }), RangeError);
  assert.deepEqual(told, [[1, 300], [2, 300]]);
  assert.throws(() => model.records({ progress: () => model.list() }), /busy/);
  assert.equal(model.records().length, 300);
});

test('iterators do not disturb each other', async () => {
  const model = await open(bytesOf('many.ifc'));
  const [one, other] = [model.elements(), model.elements({ minVoid: 10 })];
  for (const side of [0.5, 0.5 + 1 / 300]) {
    near(volumeOf(one.next().value.parts[0].mesh), 3 - side * side / 4);
    near(volumeOf(other.next().value.parts[0].mesh), 3);
  }
  one.return();
  model.close();
  assert.throws(() => other.next(), /closed/);
});

test('plain meshes are cut', async () => {
  const [wall, window] = [box([5, 0.2, 3], [450_000, 5_400_000, 0]), box([1, 0.2, 1.2], [1, 0, 0.9])];
  const body = await cut(wall, [window], { projections: [box([1, 1, 1], [5, 0, 0])], faceFeatures: true });
  assert.deepEqual([body.status, body.SurfaceGenusAfterFeatures], ['ok', 1]);
  near(body.NetVolume, 3 - 0.24 + 1);
  near(areaMadeBy(body.parts[0], 1), 4.4 * 0.2);
  near(areaMadeBy(body.parts[0], 2), 6 - 0.2);
  await assert.rejects(cut({ ...wall, indices: [0, 1, 8] }), /indices of the vertices/);
  await assert.rejects(cut({ ...wall, matrix: [1] }), /16 numbers/);
  assert.equal((await cut({ ...wall, indices: wall.indices.slice(6) })).status, 'open');
});

test('junctions come with rows, elements and totals', async () => {
  const model = await open(bytesOf('junction.ifc'), { junctions: true });
  const [wall] = model.elements({ ownBodies: true });
  assert.deepEqual(wall.junctions.neighbours, [{ id: 29, overlap: 0.2, contact: 1 }]);
  near(volumeOf(wall.parts[0].mesh), 2.8);
  assert.equal(model.resolve(wall.id).junctions.FreeSideArea, 29.12);
  assert.equal(model.resolve(wall.id, { exclude: 'IfcSlab' }).junctions.OwnVolume, 3);
  assert.equal(model.records({ priority: ['IfcWall'] })[1]['junctions.OwnVolume'], 3.8);
  assert.equal(model.totals()[0].OwnVolume, 6.8);
});

test('a model has a tree, and sections with layers', async () => {
  const model = await open(bytesOf('tree_and_lines.ifc'));
  assert.deepEqual(model.tree().filter((node) => 'elevation' in node).map(({ parent, level }) => [parent, level]), [[15, 0], [84, 3]]);
  assert.equal(model.resolve(65).parent, 52);
  assert.deepEqual(model.section({ point: [0, 0, 0.5] }).map(({ id }) => id), [47]);
  assert.deepEqual(model.section({ point: [0, 0, 0.5] }, { include: 'IfcSpace' }).map(({ id }) => id), [33]);
  assert.throws(() => model.section({ point: [0, 0, 0], normal: [0, 0, 0] }), /normal/);

  const layered = await open(bytesOf('layered.ifc'));
  const [{ caps, layers }] = layered.section({ point: [0, 0, 1.5] });
  assert.deepEqual(caps[0].loops.map((loop) => loop.length), [12, 12]);
  assert.deepEqual(layers.map(({ material, area }) => [material, area]), [['Brick', 0.45], ['Wool', 0.3]]);
  assert.match(new TextDecoder().decode(layered.write('svg', { section: 0.5 })), /data-level="0.5"/);
  assert.equal((await Solid.from(box([2, 3, 1]))).section({ point: [0, 0, 0] }).area, 6);
});

test('an opening is moved and cut again, and what was smooth stays so', async () => {
  const model = await open(bytesOf('three_elements.ifc'));
  const { gross: [host], features: [{ id }] } = model.resolve(100, { gross: true });
  const { parts: [opening], frame, host: owner } = model.feature(id);
  assert.deepEqual([owner, model.resolve(id).class], [100, 'IfcOpeningElement']);
  const again = () => cut({ ...host.mesh, matrix: host.matrix, frame }, [{ ...opening.mesh, matrix: opening.matrix }]);
  near((await again()).NetVolume, 2.76);
  opening.matrix[12] += 10;
  near((await again()).NetVolume, 3);

  const [{ mesh }] = (await open(bytesOf('smooth_normals.ifc'))).resolve(14, { edges: true }).parts;
  const [{ mesh: same }] = (await cut(mesh, [], { edges: true })).parts;
  assert.deepEqual([mesh, same].map(({ positions, edges }) => [positions.length / 3, edges.length / 6]), [[64, 32], [64, 32]]);
  assert.equal((await open(bytesOf('colours.ifc'))).resolve(31).parts.length, 3);
});

test('solids are combined exactly', async () => {
  const [a, b] = await Promise.all([Solid.from(box([2, 2, 2]), { id: 1 }), Solid.from(box([2, 2, 2], [1, 1, 1]), { id: 2 })]);
  const rest = difference(a, [b]);
  assert.deepEqual([union([a, b]), rest, intersection([a, b])].map((c) => [c.volume, c.area, c.genus]), [[15, 42, 0], [7, 24, 0], [1, 6, 0]]);
  assert.equal((await Solid.from(rest.mesh())).volume, 7);
  assert.equal(rest.traced().solids.filter((id) => id === 2).length, 6);
  assert.equal(difference(a, [a.transformed(box([], [0, 0, 2 ** -40]).matrix)]).volume, 2 ** -38);

  await assert.rejects(Solid.from({ ...box([1, 1, 1]), indices: [0, 1, 2] }), /not closed/);
  assert.throws(() => union([a, b], { maxWork: 10 }), /limit/);
  assert.throws(() => union([a, b], { cancelled: () => true }), /cancelled/);
  assert.throws(() => union([a, box([1, 1, 1])]), TypeError);
  a.close();
  assert.throws(() => a.volume, /closed/);
  assert.equal(rest.volume, 7);
});

test('a module that cannot be loaded is tried again', async () => {
  await assert.rejects(init(new Uint8Array([1, 2, 3])), WebAssembly.CompileError);
  await assert.rejects(init(`${process.argv[2]}/twins.ifc`), /twins.ifc is no WebAssembly module/);
  await init('node_modules/netbody/netbody.wasm');
  assert.equal((await open(bytesOf('twins.ifc'))).list().length, 3);
});
