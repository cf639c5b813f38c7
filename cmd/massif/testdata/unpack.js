// Replaces each named GLB with one whose EXT_meshopt_compression has been undone by npm's meshoptimizer.
// It validates them before and after, in this one process, since the validator is slow to start.
const { readFileSync, writeFileSync } = require("fs");
const decoder = require("meshoptimizer/decoder.cjs");
const validate = require("./validate.js");

const extension = "EXT_meshopt_compression";
const padded = (bytes, filler) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, filler)]);
const words = (...values) => Buffer.from(new Uint32Array(values).buffer);

function unpack(file) {
  const end = 20 + file.readUInt32LE(12);
  const gltf = JSON.parse(file.subarray(20, end));
  const parts = [];
  let length = 0;
  for (const view of gltf.bufferViews) {
    const packing = view.extensions?.[extension];
    const { byteOffset, byteLength } = packing ?? view;
    let bytes = file.subarray(end + 8 + byteOffset, end + 8 + byteOffset + byteLength);
    if (packing) {
      const decoded = Buffer.alloc(view.byteLength);
      decoder.decodeGltfBuffer(decoded, packing.count, packing.byteStride, bytes, packing.mode, packing.filter ?? "NONE");
      bytes = decoded;
    }
    Object.assign(view, { buffer: 0, byteOffset: length, extensions: undefined });
    parts.push(padded(bytes, 0));
    length += parts.at(-1).length;
  }
  gltf.buffers = [{ byteLength: length }];
  for (const list of ["extensionsUsed", "extensionsRequired"]) gltf[list] = gltf[list].filter((name) => name !== extension);
  const text = padded(Buffer.from(JSON.stringify(gltf)), " ");
  const head = words(0x46546c67, 2, 28 + text.length + length, text.length, 0x4e4f534a);
  return Buffer.concat([head, text, words(length, 0x004e4942), ...parts]);
}

decoder.ready.then(async () => {
  const paths = process.argv.slice(2);
  await validate(paths);
  for (const path of paths) writeFileSync(path, unpack(readFileSync(path)));
  await validate(paths);
});
