// The worker for the kernels in WebAssembly; __init__.py has the protocol.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const readline = require('node:readline');
const { pathToFileURL } = require('node:url');

// A peer is { mesh, release }. mesh(bytes) does the timed work and gives the parts as the peer hands them
// out: `stride` numbers for each vertex, and a column-major matrix that takes them to metres.

async function webIfc(elements) {
  const { IfcAPI, LogLevel } = require('web-ifc');
  const api = new IfcAPI();
  await api.Init();
  api.SetLogLevel(LogLevel.LOG_LEVEL_OFF);
  let model;
  return {
    mesh(bytes) {
      const parts = [];
      model = api.OpenModel(bytes);
      api.StreamMeshes(model, elements, ({ expressID, geometries }) => {
        for (let i = 0; i < geometries.size(); ++i) {
          const { geometryExpressID, flatTransformation } = geometries.get(i);
          const geometry = api.GetGeometry(model, geometryExpressID);
          parts.push({
            element: expressID,
            vertices: api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize()),
            corners: api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize()),
            stride: 6,
            matrix: flatTransformation,
          });
          geometry.delete();
        }
      });
      return parts;
    },
    release: () => api.CloseModel(model),
  };
}

async function ifcLite() {
  const entry = path.join(process.env.NODE_PATH, '@ifc-lite/geometry/dist/index.js');
  const { GeometryProcessor } = await import(pathToFileURL(entry));
  const processor = new GeometryProcessor({ enableInstancing: false });
  await processor.init();
  const shapesOfTypes = [1, 2];
  return {
    async mesh(bytes) {
      const { meshes } = await processor.process(bytes);
      return meshes
        .filter(({ geometryClass }) => !shapesOfTypes.includes(geometryClass))
        .map(({ expressId, positions, indices, origin }) => ({
          element: expressId,
          vertices: positions,
          corners: indices,
          stride: 3,
          matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...(origin ?? [0, 0, 0]), 1],
        }));
    },
    release() {},
  };
}

// It measures and checks each element too, which the others do not.
async function netbody(withMeshes) {
  const { init, open } = await import(pathToFileURL(path.join(process.env.NETBODY_PACKAGE, 'index.js')));
  await init();
  let model;
  return {
    async mesh(bytes) {
      const parts = [];
      model = await open(bytes);
      if (!withMeshes) model.records();
      for (const element of withMeshes ? model.elements() : []) {
        for (const { mesh, matrix } of element.parts) {
          parts.push({ element: element.id, vertices: mesh.positions, corners: mesh.indices, stride: 3, matrix });
        }
      }
      return parts;
    },
    release: () => model.close(),
  };
}

function dump(parts, file) {
  const out = fs.openSync(file, 'w');
  for (const { element, vertices, corners, stride, matrix } of parts) {
    const placed = new Float64Array((vertices.length / stride) * 3);
    for (let i = 0; i < placed.length; ++i) {
      const row = i % 3;
      const first = ((i - row) / 3) * stride;
      placed[i] = matrix[12 + row];
      for (let column = 0; column < 3; ++column) placed[i] += matrix[4 * column + row] * vertices[first + column];
    }
    for (const block of [Uint32Array.of(element, placed.length, corners.length), placed, Uint32Array.from(corners)]) {
      fs.writeSync(out, block);
    }
  }
  fs.closeSync(out);
}

async function main() {
  const [name, model, elementsFile] = process.argv.slice(2);
  const answer = (text) => process.stdout.write(`\n@ ${text}\n`);
  // Printing would count toward the peer's time.
  for (const level of ['debug', 'info', 'log', 'warn']) console[level] = () => {};
  const elements = Object.values(JSON.parse(fs.readFileSync(elementsFile, 'utf8')));
  const loaders = {
    'web-ifc': webIfc, 'ifc-lite': ifcLite, 'netbody-wasm': () => netbody(true), 'netbody-records': () => netbody(false),
  };
  const loading = performance.now();
  const peer = await loaders[name](elements);
  answer(`ready ${(performance.now() - loading) / 1000}`);
  let parts = [];
  for await (const line of readline.createInterface({ input: process.stdin })) {
    if (line.startsWith('dump ')) {
      dump(parts, line.slice('dump '.length));
      answer('done');
      continue;
    }
    parts = [];
    const start = performance.now();
    const bytes = fs.readFileSync(model);
    parts = await peer.mesh(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length));
    const seconds = (performance.now() - start) / 1000;
    peer.release();
    answer(seconds);
  }
}

main().catch((error) => {
  console.error(String(error));
  process.exit(1);
});
