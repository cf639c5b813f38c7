// Shows a local tileset against magenta. The address ends in #EYE;TARGET, each as east,north,up.
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { MeshoptDecoder } from "three/addons/libs/meshopt_decoder.module.js";
import { TilesRenderer } from "3d-tiles-renderer";

const tiles = new TilesRenderer("world/tileset.json");
tiles.manager.addHandler(/\.glb$/, new GLTFLoader(tiles.manager).setMeshoptDecoder(MeshoptDecoder));
const scene = new THREE.Scene().add(tiles.group);
scene.background = new THREE.Color("magenta");
const camera = new THREE.PerspectiveCamera(40, innerWidth / innerHeight, 5, 200000);
const renderer = new THREE.WebGLRenderer();
renderer.setSize(innerWidth, innerHeight);
document.body.append(renderer.domElement);
tiles.setCamera(camera);
tiles.setResolutionFromRenderer(camera, renderer);

async function fly() {
  const [eye, target] = location.hash.slice(1).split(";").map((place) => place.split(",").map(Number));
  camera.up.set(0, 0, 1);
  camera.position.set(...eye);
  camera.lookAt(...target);
  camera.updateMatrixWorld();
  for (let still = 0; still < 10; ) {
    tiles.update();
    await new Promise((resolve) => setTimeout(resolve, 20));
    const { queued, downloading, parsing, visible } = tiles.stats;
    still = visible > 0 && queued + downloading + parsing === 0 ? still + 1 : 0;
  }
  renderer.render(scene, camera);
  console.log("drawn");
}
addEventListener("hashchange", fly);
await fly();
