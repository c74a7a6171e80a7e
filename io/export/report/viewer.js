// The 3D view. It knows bodies only by their index.
/* global THREE */
/* exported Viewer */
'use strict';

const PICKED_COLOUR = [0.33, 0.62, 1];
const GHOST_OPACITY = 0.3;
const SOLID = { line: 0x1d2530, lineOpacity: 0.4 };
const FADED = { opacity: 0.04, line: 0x1d2530, lineOpacity: 0.12 };
const KEY_TURN = Math.PI / 18;
const KEY_ZOOM = 1.2;

function decode(text, ArrayType) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return new ArrayType(bytes.buffer);
}

function decodeMesh(primitives) {
  const box = new THREE.Box3();
  const decoded = primitives.map(({ colour, vertices, triangles, edges }) => {
    const points = decode(vertices, Float32Array);
    box.union(new THREE.Box3().setFromArray(points));
    return { colour, points, triangles: decode(triangles, Uint32Array), edges: decode(edges, Uint32Array) };
  });
  return { primitives: decoded, box };
}

/** Turns [mesh, x, y, z, quaternion] into instances, moved near the origin to suit single precision. */
function placeBodies({ meshes, bodies }) {
  const decoded = meshes.map(decodeMesh);
  const placed = bodies.map((body) => body.net).filter(Boolean);
  const median = (axis) => placed.map((entry) => entry[axis]).sort((a, b) => a - b)[placed.length >> 1] ?? 0;
  const origin = new THREE.Vector3(median(1), median(2), median(3));
  const place = (entry) => {
    if (!entry) return [];
    const mesh = decoded[entry[0]];
    const matrix = new THREE.Matrix4().compose(new THREE.Vector3().fromArray(entry, 1).sub(origin),
      new THREE.Quaternion().fromArray(entry, 4), new THREE.Vector3(1, 1, 1));
    return [{ mesh, matrix, box: mesh.box.clone().applyMatrix4(matrix) }];
  };
  return bodies.map(({ net, gross, cutters }) =>
    ({ net: place(net), gross: place(gross), cutters: cutters.flatMap(place) }));
}

/** The faces and the edges of many primitives, as two geometries on the same vertices. */
function mergePieces(pieces, colour) {
  const total = (key) => pieces.reduce((sum, { primitive }) => sum + primitive[key].length, 0);
  const points = new Float32Array(total('points'));
  const colours = new Float32Array(points.length);
  const indices = { triangles: new Uint32Array(total('triangles')), edges: new Uint32Array(total('edges')) };
  const next = { points: 0, triangles: 0, edges: 0 };
  const point = new THREE.Vector3();
  for (const { primitive, matrix } of pieces) {
    for (const key of ['triangles', 'edges']) {
      for (const index of primitive[key]) indices[key][next[key]++] = next.points / 3 + index;
    }
    const rgb = colour ?? primitive.colour.slice(0, 3);
    for (let i = 0; i < primitive.points.length; i += 3, next.points += 3) {
      point.fromArray(primitive.points, i).applyMatrix4(matrix).toArray(points, next.points);
      colours.set(rgb, next.points);
    }
  }
  const position = new THREE.BufferAttribute(points, 3);
  const [faces, edges] = [indices.triangles, indices.edges].map((index) => {
    const geometry = new THREE.BufferGeometry().setAttribute('position', position);
    geometry.setIndex(new THREE.BufferAttribute(index, 1));
    return geometry;
  });
  faces.setAttribute('color', new THREE.BufferAttribute(colours, 3));
  return { faces, edges };
}

/** Instances drawn with one call for each opacity, however many they are. */
class Layer extends THREE.Group {
  /** `style`: line and lineOpacity; optionally colour, opacity, offset towards the eye, and xray. */
  constructor(style) {
    super();
    this.style = style;
  }

  fill(instances) {
    for (const child of [...this.children]) {
      child.geometry.dispose();
      child.material.dispose();
      this.remove(child);
    }
    const byOpacity = new Map();
    for (const { mesh, matrix } of instances) {
      for (const primitive of mesh.primitives) {
        const opacity = this.style.opacity ?? Math.max(0.1, Math.round(10 * primitive.colour[3]) / 10);
        if (!byOpacity.has(opacity)) byOpacity.set(opacity, []);
        byOpacity.get(opacity).push({ primitive, matrix });
      }
    }
    for (const [opacity, pieces] of byOpacity) this.addPieces(pieces, opacity);
  }

  addPieces(pieces, opacity) {
    const { colour, line, lineOpacity, offset = 0, xray } = this.style;
    const { faces, edges } = mergePieces(pieces, colour);
    // Faces are pushed back so that edges show; a layer's offset settles which of two equal faces wins.
    this.add(new THREE.Mesh(faces, new THREE.MeshPhongMaterial({
      vertexColors: THREE.VertexColors, flatShading: true, specular: 0, side: THREE.DoubleSide,
      opacity, transparent: opacity < 1, depthWrite: opacity === 1,
      polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 8 - offset,
    })));
    const lines = (parameters) => new THREE.LineSegments(edges,
      new THREE.LineBasicMaterial({ color: line, transparent: true, depthWrite: false, ...parameters }));
    this.add(lines({ opacity: lineOpacity }));
    if (xray) this.add(lines({ opacity: 0.35, depthTest: false }));
  }
}

/** How far along `ray` the instance is first hit, at a height of at most `top`. */
function distanceTo(ray, { mesh, matrix, box }, top) {
  if (!ray.intersectsBox(box)) return Infinity;
  const local = ray.clone().applyMatrix4(new THREE.Matrix4().getInverse(matrix));
  const [a, b, c, hit] = [0, 1, 2, 3].map(() => new THREE.Vector3());
  let nearest = Infinity;
  for (const { points, triangles } of mesh.primitives) {
    for (let i = 0; i < triangles.length; i += 3) {
      a.fromArray(points, 3 * triangles[i]);
      b.fromArray(points, 3 * triangles[i + 1]);
      c.fromArray(points, 3 * triangles[i + 2]);
      if (!local.intersectTriangle(a, b, c, false, hit) || hit.applyMatrix4(matrix).z > top) continue;
      nearest = Math.min(nearest, hit.distanceTo(ray.origin));
    }
  }
  return nearest;
}

class Viewer {
  /** Throws where there is no WebGL. `onPick` takes a body's index, or null for a click on nothing. */
  constructor(container, data, onPick) {
    this.renderer = new THREE.WebGLRenderer({ antialias: true, alpha: true });
    this.renderer.setPixelRatio(window.devicePixelRatio);
    this.bodies = placeBodies(data);
    this.shown = [];
    this.form = 'net';
    this.bounds = new THREE.Box3();
    this.share = 1;
    this.cut = new THREE.Plane(new THREE.Vector3(0, 0, -1), 0);
    this.renderer.clippingPlanes = [this.cut];
    this.layers = {
      bodies: new Layer(SOLID),
      ghosts: new Layer({ opacity: GHOST_OPACITY, line: 0xc0301f, lineOpacity: 0.9, offset: 7 }),
      picked: new Layer({ colour: PICKED_COLOUR, opacity: 1, line: 0x0a3a85, lineOpacity: 1, offset: 4, xray: true }),
    };
    this.camera = new THREE.PerspectiveCamera(30, container.clientWidth / container.clientHeight);
    this.camera.up.set(0, 0, 1);
    this.camera.position.set(1.1, -1.2, 0.52);
    const sky = new THREE.HemisphereLight(0xffffff, 0xb4b8be, 0.8);
    sky.position.set(0, 0, 1);
    const lamp = new THREE.DirectionalLight(0xffffff, 0.32);
    lamp.position.set(-0.6, 0.6, 1);
    this.camera.add(lamp, lamp.target);
    this.scene = new THREE.Scene().add(sky, this.camera, ...Object.values(this.layers));

    const canvas = container.appendChild(this.renderer.domElement);
    this.controls = new THREE.OrbitControls(this.camera, canvas);
    this.controls.screenSpacePanning = true;
    this.controls.enableKeys = false;
    this.controls.addEventListener('change', () => this.redraw());
    this.listenForPicks(canvas, onPick);
    this.listenForKeys(canvas);
    new ResizeObserver(() => {
      this.renderer.setSize(container.clientWidth, container.clientHeight);
      this.camera.aspect = container.clientWidth / container.clientHeight;
      this.redraw();
    }).observe(container);
  }

  listenForPicks(canvas, onPick) {
    let pressed;
    canvas.addEventListener('pointerdown', (event) => { pressed = event; });
    canvas.addEventListener('pointerup', (event) => {
      const dragged = !pressed || Math.hypot(event.x - pressed.x, event.y - pressed.y) > 4;
      if (dragged || event.button !== 0) return;
      const caster = new THREE.Raycaster();
      caster.setFromCamera(
        { x: 2 * event.offsetX / canvas.clientWidth - 1, y: 1 - 2 * event.offsetY / canvas.clientHeight }, this.camera);
      onPick(this.firstHit(caster.ray));
    });
  }

  /** The arrow keys turn the view, and plus and minus zoom. */
  listenForKeys(canvas) {
    Object.assign(canvas, { tabIndex: 0, ariaLabel: '3D view. The arrow keys turn it, and plus and minus zoom.' });
    canvas.addEventListener('keydown', (event) => {
      const [around, up, zoom] = {
        ArrowLeft: [-1, 0, 0], ArrowRight: [1, 0, 0], ArrowUp: [0, 1, 0], ArrowDown: [0, -1, 0], '+': [0, 0, -1], '-': [0, 0, 1],
      }[event.key] ?? [];
      if (around === undefined || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      const eye = this.camera.position.sub(this.controls.target);
      const fromTop = eye.angleTo(this.camera.up);
      const rise = fromTop - THREE.Math.clamp(fromTop - up * KEY_TURN, KEY_TURN / 10, Math.PI - KEY_TURN / 10);
      eye.applyAxisAngle(eye.clone().cross(this.camera.up).normalize(), rise).applyAxisAngle(this.camera.up, around * KEY_TURN);
      eye.multiplyScalar(KEY_ZOOM ** zoom).add(this.controls.target);
      this.controls.update();
    });
  }

  /** Hides what lies above this share of the height of the bodies that are shown. */
  cutAt(share) {
    this.share = share;
    const { min, max } = this.bounds;
    // At the end of its range the cut must clear the cutters too.
    this.cut.constant = share < 1 && !this.bounds.isEmpty() ? min.z + share * (max.z - min.z) : 1e9;
    this.redraw();
  }

  firstHit(ray) {
    let best = { index: null, distance: Infinity };
    for (const index of this.shown) {
      for (const instance of this.bodies[index][this.form]) {
        const distance = distanceTo(ray, instance, this.cut.constant);
        if (distance < best.distance) best = { index, distance };
      }
    }
    return best.index;
  }

  instances(indices, key) { return indices.flatMap((index) => this.bodies[index][key]); }

  /** `form` is 'net' or 'gross'. */
  show(indices, { form, cutters, fade }) {
    this.shown = indices;
    this.form = form;
    this.layers.bodies.style = fade ? FADED : SOLID;
    this.layers.bodies.fill(this.instances(indices, form));
    this.layers.ghosts.fill(cutters ? this.instances(indices, 'cutters') : []);
    this.bounds.makeEmpty();
    for (const { box } of this.instances(indices, form)) this.bounds.union(box);
    this.cutAt(this.share);
  }

  highlight(indices) {
    this.layers.picked.fill(this.instances(indices, this.form));
    this.redraw();
  }

  /** Moves the camera along its line of sight until the bodies fill the view. */
  frame(indices) {
    const instances = ['net', 'gross'].flatMap((form) => this.instances(indices, form));
    if (instances.length === 0) return;
    const centre = instances.reduce((all, { box }) => all.union(box), new THREE.Box3()).getCenter(new THREE.Vector3());
    const toView = this.camera.quaternion.clone().inverse();
    const slope = 0.86 * Math.tan(THREE.Math.degToRad(this.camera.fov / 2));
    const corner = new THREE.Vector3();
    let distance = 0;
    for (const { mesh: { box: { min, max } }, matrix } of instances) {
      for (let i = 0; i < 8; i++) {
        corner.set((i & 1 ? max : min).x, (i & 2 ? max : min).y, (i & 4 ? max : min).z);
        const { x, y, z } = corner.applyMatrix4(matrix).sub(centre).applyQuaternion(toView);
        distance = Math.max(distance, z + Math.max(Math.abs(x) / this.camera.aspect, Math.abs(y)) / slope);
      }
    }
    this.camera.position.sub(this.controls.target).setLength(distance).add(centre);
    this.controls.target.copy(centre);
    this.controls.update();
  }

  redraw() {
    this.pending ??= requestAnimationFrame(() => {
      this.pending = null;
      const distance = this.camera.position.distanceTo(this.controls.target);
      const extent = this.bounds.getSize(new THREE.Vector3()).length();
      this.camera.near = distance / 20;
      this.camera.far = 4 * (distance + extent);
      this.camera.updateProjectionMatrix();
      this.renderer.render(this.scene, this.camera);
    });
  }
}
