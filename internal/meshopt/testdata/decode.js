// Answers each line of JSON, which describes a stream, with a line of its bytes as npm's meshoptimizer decodes them.
const { createInterface } = require("readline");
const decoder = require("meshoptimizer/decoder.cjs");

decoder.ready.then(async () => {
  for await (const line of createInterface({ input: process.stdin })) {
    const { Packed, Count, Stride, Mode, Filter } = JSON.parse(line);
    const decoded = Buffer.alloc(Count * Stride);
    decoder.decodeGltfBuffer(decoded, Count, Stride, Buffer.from(Packed, "base64"), Mode, Filter || "NONE");
    console.log(JSON.stringify(decoded.toString("base64")));
  }
});
