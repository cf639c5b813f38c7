// As three.mjs. A local tileset is put on the globe; one that has its own place stays there.
import * as Cesium from "/node_modules/cesium/Build/Cesium/index.js";

const { Cartesian3, Matrix4 } = Cesium;
const widget = new Cesium.CesiumWidget(document.body, {
  baseLayer: false, globe: false, skyBox: false, skyAtmosphere: false, msaaSamples: 1, useDefaultRenderLoop: false,
  creditContainer: document.createElement("div"), contextOptions: { webgl: { preserveDrawingBuffer: true } },
});
const { scene, camera } = widget;
scene.backgroundColor = Cesium.Color.MAGENTA;
scene.rethrowRenderErrors = true;
const tiles = scene.primitives.add(await Cesium.Cesium3DTileset.fromUrl("world/tileset.json"));
tiles.tileFailed.addEventListener((failure) => console.error(failure.message));
if (tiles.root.transform.equals(Matrix4.IDENTITY)) {
  tiles.modelMatrix = Cesium.Transforms.eastNorthUpToFixedFrame(Cartesian3.fromDegrees(10, 46));
}
const frame = Matrix4.multiply(tiles.modelMatrix, tiles.root.transform, new Matrix4());

async function fly() {
  const onGlobe = (place) => Matrix4.multiplyByPoint(frame, new Cartesian3(...place.split(",").map(Number)), new Cartesian3());
  const [eye, target] = location.hash.slice(1).split(";").map(onGlobe);
  const direction = Cartesian3.normalize(Cartesian3.subtract(target, eye, target), target);
  const up = Matrix4.multiplyByPointAsVector(frame, Cartesian3.UNIT_Z, new Cartesian3());
  camera.setView({ destination: eye, orientation: { direction, up } });
  for (let still = 0; still < 5; still = tiles.tilesLoaded ? still + 1 : 0) {
    widget.resize();
    widget.render();
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  console.log("drawn");
}
addEventListener("hashchange", fly);
await fly();
