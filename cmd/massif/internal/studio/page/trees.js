// The trees and boulders on the graphics card.
import { gl, isSoftware } from "./gl.js";

const vertexBytes = 4 * 9; // position, normal and albedo
const instanceBytes = 4 * 5; // foot, yaw and scale
const mostOfAKind = isSoftware ? 4000 : Infinity;

export class Trees {
  /** @type {{layout: WebGLVertexArrayObject, buffers: WebGLBuffer[], vertices: number, instances: number}[]} */
  #kinds = [];

  /** @param {Uint8Array[]} parts a model's vertices and then its instances, for each kind */
  take(parts) {
    for (const { layout, buffers } of this.#kinds.splice(0)) {
      gl.deleteVertexArray(layout);
      for (const buffer of buffers) gl.deleteBuffer(buffer);
    }
    for (let i = 0; i < parts.length; i += 2) {
      const layout = gl.createVertexArray();
      gl.bindVertexArray(layout);
      const buffers = [upload(parts[i], 0, [3, 3, 3], 0), upload(parts[i + 1], 3, [3, 2], 1)];
      this.#kinds.push({ layout, buffers, vertices: parts[i].length / vertexBytes, instances: parts[i + 1].length / instanceBytes });
    }
    gl.bindVertexArray(null);
  }

  draw() {
    for (const { layout, vertices, instances } of this.#kinds) {
      gl.bindVertexArray(layout);
      gl.drawArraysInstanced(gl.TRIANGLES, 0, vertices, Math.min(instances, mostOfAKind));
    }
    gl.bindVertexArray(null);
  }
}

/**
 * @param {Uint8Array} bytes
 * @param {number} location of the first attribute
 * @param {number[]} widths of the attributes, in floats
 * @param {number} divisor 1 if they step with each instance
 */
function upload(bytes, location, widths, divisor) {
  const buffer = gl.createBuffer();
  gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
  gl.bufferData(gl.ARRAY_BUFFER, bytes, gl.STATIC_DRAW);
  let offset = 0;
  for (const [i, width] of widths.entries()) {
    gl.enableVertexAttribArray(location + i);
    gl.vertexAttribPointer(location + i, width, gl.FLOAT, false, divisor ? instanceBytes : vertexBytes, offset);
    gl.vertexAttribDivisor(location + i, divisor);
    offset += 4 * width;
  }
  return buffer;
}
