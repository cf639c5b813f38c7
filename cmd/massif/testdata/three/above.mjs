// Draws terrain.glb from above, north up, with 100 m to a pixel.
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { MeshoptDecoder } from "three/addons/libs/meshopt_decoder.module.js";

const loader = new GLTFLoader().setMeshoptDecoder(MeshoptDecoder);
const { scene } = await loader.parseAsync(await (await fetch("terrain.glb", { cache: "no-store" })).arrayBuffer(), "");
scene.traverse((part) => part.material?.map && (part.material.map.minFilter = THREE.LinearFilter)); // mipmaps would blur the samples
const half = 50 * innerWidth;
const camera = new THREE.OrthographicCamera(-half, half, half, -half, 1, 20000);
camera.position.y = 10000;
camera.rotation.x = -Math.PI / 2;
const renderer = new THREE.WebGLRenderer();
renderer.setSize(innerWidth, innerHeight);
document.body.append(renderer.domElement);
renderer.render(scene, camera);
console.log("drawn");
