// Draws terrain.glb with trees.glb on it, unless the address ends in ?bare. It fails unless the instances are those of trees.csv.
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { MeshoptDecoder } from "three/addons/libs/meshopt_decoder.module.js";

const loader = new GLTFLoader().setMeshoptDecoder(MeshoptDecoder);
const get = (name) => fetch(name, { cache: "no-store" });
const load = async (name) => (await loader.parseAsync(await (await get(name)).arrayBuffer(), "")).scene;
const [scene, trees] = await Promise.all([load("terrain.glb"), load("trees.glb")]);
const rows = (await (await get("trees.csv")).text()).trim().split("\n").slice(1);

trees.updateMatrixWorld(true);
const got = new THREE.Matrix4();
for (const model of trees.children) {
  for (let i = 0; i < model.count; i++) {
    const row = rows.shift();
    const [x, y, z, yaw, scale] = row.split(",").slice(1).map(Number);
    const want = new THREE.Matrix4().makeRotationY((yaw * Math.PI) / 180).scale(new THREE.Vector3(scale, scale, scale)).setPosition(x, y, z);
    model.getMatrixAt(i, got);
    if (!row.startsWith(model.name) || got.premultiply(model.matrixWorld).elements.some((v, k) => Math.abs(v - want.elements[k]) > 0.005)) {
      throw new Error(`${row} arrives as ${model.name} ${got.elements}`);
    }
  }
}
if (rows.length > 0) throw new Error(`${rows.length} instances are missing`);

const camera = new THREE.PerspectiveCamera(30, innerWidth / innerHeight, 1, 5000);
camera.position.set(0, 420, 850);
camera.lookAt(0, 50, 250);
scene.add(new THREE.HemisphereLight(0xffffff, 0x333333, 4));
if (location.search !== "?bare") scene.add(trees);
const renderer = new THREE.WebGLRenderer({ antialias: true });
renderer.setSize(innerWidth, innerHeight);
document.body.append(renderer.domElement);
renderer.render(scene, camera);
console.log("drawn");
