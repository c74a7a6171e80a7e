// Uses each call, option and field of the npm package 0.2. It takes the path of stored/house.ifc.
//
// The south wall is 9 x 0.3 x 2.8 m of brick, with two windows of 1.4 x 1.3 and a door of 1 x 2.2.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { cut, init, open } from 'netbody';

const [WALL, WINDOW, DOOR] = [166, 175, 190];
const SIDE = 9 * 2.8 - 2 * 1.4 * 1.3 - 2.2;
const near = (value, expected) => assert.ok(Math.abs(value / expected - 1) < 1e-6, `${value} is not ${expected}`);
const textOf = (bytes) => new TextDecoder().decode(bytes);

function box(size, at = [0, 0, 0]) {
  const quads = [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]];
  return {
    positions: [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) => size.map((side, axis) => side * (i >> (2 - axis) & 1))),
    indices: quads.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]),
    matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...at, 1],
  };
}

// Opening.
await init();
const bytes = readFileSync(process.argv[2]);
const model = await open(bytes, { maxMemory: 2 ** 28, maxUnpackedBytes: 1e7, maxListDepth: 64, name: 'house.ifc' });
const { schema, length_unit, tolerance, map_conversion, notes, coded_notes } = model.info;
assert.deepEqual([schema, length_unit, tolerance, map_conversion, notes, coded_notes], ['IFC4', 0.001, 1e-5, null, [], []]);
assert.deepEqual((await open(new Blob([bytes]))).list(), model.list());
await assert.rejects(open(new Uint8Array(3)), Error);
await assert.rejects(open(bytes, { noSuchOption: 1 }), TypeError);
assert.throws(() => model.records({ engine: 'fast' }), TypeError);
assert.throws(() => model.records({ circleSegments: 7 }), TypeError);

// Choosing.
assert.ok(model.list({ include: ['IfcWall', 'IfcSlab'], exclude: 'IfcSlab' }).every((one) => one.class === 'IfcWall'));
const listed = model.list({ onlyVoided: true }).find(({ id }) => id === WALL);
assert.deepEqual([listed.name, listed.storey, listed.type, listed.material], ['South wall', 'Ground floor', 'Brick wall 300', 'Brick']);

// Rows.
let told;
const rows = model.records({
  include: 'IfcWall', perFeature: true, densities: { Brick: 1800 }, minOpeningArea: 2, progress: (...now) => { told = now; },
});
const row = rows.find(({ id }) => id === WALL);
assert.deepEqual(told, [rows.length, rows.length]);
assert.deepEqual([row.status, row.engine, row.features, row.notes], ['ok', 'clip', 3, '']);
assert.deepEqual([row.SurfaceGenusBeforeFeatures, row.SurfaceGenusAfterFeatures], [0, 2]);
near(row.GrossVolume, 9 * 0.3 * 2.8);
near(row.NetVolume, 0.3 * SIDE);
near(row.GrossSurfaceArea, 2 * (9 * 2.8 + 9 * 0.3 + 2.8 * 0.3));
near(row.NetSurfaceArea, row.GrossSurfaceArea - 2 * (9 * 2.8 - SIDE) + 0.3 * (2 * 5.4 + 2 * 2.2));
near(row['base.SideAreaByRule'], 9 * 2.8 - 2.2);
near(row['base.NetWeight'], 0.3 * SIDE * 1800);
near(row.feature_volumes[DOOR], 0.3 * 2.2);
near(row.material_volumes.Brick, 0.3 * SIDE);

// One element, with all that it can have.
const wall = model.resolve(listed.global_id, {
  takeoff: true, densities: 'Brick;1800', gross: true, faceFeatures: true, edges: true, perFeature: true, tolerance: null,
  circleSegments: 32, fuseItems: false, maxShapeDepth: 256, maxTriangles: 1e6, maxNefTriangles: 1e5, maxWork: 1e10,
});
assert.deepEqual([wall.id, wall.origin.length, wall.notes, wall.coded_notes, wall.division], [WALL, 3, [], [], 'whole']);
near(wall.base.NetSideArea, SIDE);
near(wall.materials[0].NetWeight, 0.3 * SIDE * 1800);
const [feature] = wall.features;
assert.deepEqual([feature.id, feature.class, feature.kind, feature.outcome], [WINDOW, 'IfcOpeningElement', 'void', 'cut']);
near(feature.volume, 0.3 * 1.4 * 1.3);
near(feature.base.Area, 1.4 * 1.3);
const [{ mesh, matrix, colour, styled, item, face_features }] = wall.parts;
assert.deepEqual([matrix.length, colour.length, typeof styled, item > 0, mesh.id], [16, 4, 'boolean', true, 0]);
assert.ok([mesh.positions, mesh.normals, mesh.edges].every((array) => array instanceof Float32Array && array.length > 0));
assert.ok(mesh.indices instanceof Uint32Array && face_features.length === mesh.indices.length / 3 && face_features.includes(DOOR));
assert.equal(wall.gross[0].mesh.indices.length, 12 * 3);

// Options that change the result.
assert.equal(model.resolve(WALL, { engine: 'nef', tolerance: 1e-4 }).engine, 'nef');
near(model.resolve(WALL, { minVoid: 0.6 }).NetVolume, 0.3 * (9 * 2.8 - 2.2));
assert.equal(model.resolve(WALL, { maxTriangles: 1 }).status, 'failed');
assert.deepEqual([...model.elements({ include: 'IfcWall' })].map(({ id }) => id), rows.map(({ id }) => id));

// Checks and outputs.
assert.deepEqual(model.check({ threshold: 1e-3 }), []);
const written = textOf(model.write('ifc', { takeoff: true, replaceQuantities: true }));
assert.ok(written.includes('Qto_WallBaseQuantities'));
const [finding] = (await open(new TextEncoder().encode(written.replaceAll('5.808', '6.808')))).check();
assert.ok(finding.id === WALL && finding.global_id === wall.global_id && finding.rule && finding.message);
const [described] = JSON.parse(textOf(model.write('json', { check: true }))).models;
assert.deepEqual([described.file, described.findings], ['house.ifc', []]);
for (const [format, mark] of [['csv', 'South wall'], ['xlsx', 'PK'], ['glb', 'glTF'], ['obj', '\nv '], ['report', 'South wall']]) {
  assert.ok(textOf(model.write(format)).includes(mark), format);
}
model.close();

// Plain meshes.
const body = await cut(box([5, 0.2, 3]), [box([1, 0.2, 1], [1, 0, 1])], { projections: [box([1, 1, 1], [5, 0, 0])] });
near(body.NetVolume, 3 - 0.2 + 1);
console.log('all is as it was');
