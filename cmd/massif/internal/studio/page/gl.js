// The little of WebGL2 that the renderer needs.
import { find } from "./dom.js";

export const canvas = find("#view", HTMLCanvasElement);

// A processor that draws in place of a graphics card needs a lighter picture.
const probe = document.createElement("canvas").getContext("webgl2");
const driver = probe?.getParameter(probe.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? probe.RENDERER);
export const isSoftware = /swiftshader|llvmpipe|software|basic render/i.test(String(driver));

const context = canvas.getContext("webgl2", { alpha: false, antialias: !isSoftware, preserveDrawingBuffer: true });
if (!context) {
  find("#notice", HTMLElement).textContent = "The studio needs WebGL2, which this browser lacks or has switched off.";
  throw new Error("there is no WebGL2");
}
export const gl = context;
gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);

/** @typedef {Record<string, number | ArrayLike<number> | WebGLTexture>} Uniforms */

/**
 * Gives a function that makes the program current and sets those of some uniforms that it has.
 * @param {string} vertex
 * @param {string} fragment
 */
export function compile(vertex, fragment) {
  const program = gl.createProgram();
  for (const [kind, source] of /** @type {const} */ ([[gl.VERTEX_SHADER, vertex], [gl.FRAGMENT_SHADER, fragment]])) {
    const shader = /** @type {WebGLShader} */ (gl.createShader(kind));
    gl.shaderSource(shader, `#version 300 es\nprecision highp float;\nprecision highp sampler2D;\n${source}`);
    gl.compileShader(shader);
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw new Error(String(gl.getShaderInfoLog(shader)));
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(String(gl.getProgramInfoLog(program)));
  const slots = Array.from({ length: gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS) }, (_, i) => {
    const { name, type } = /** @type {WebGLActiveInfo} */ (gl.getActiveUniform(program, i));
    return { name: name.replace("[0]", ""), type, at: gl.getUniformLocation(program, name) };
  });
  return (/** @type {Uniforms} */ uniforms) => {
    gl.useProgram(program);
    let unit = 0;
    for (const { name, type, at } of slots) {
      const value = /** @type {any} */ (uniforms[name]);
      if (type === gl.SAMPLER_2D) {
        gl.activeTexture(gl.TEXTURE0 + unit);
        gl.bindTexture(gl.TEXTURE_2D, value);
        gl.uniform1i(at, unit++);
      } else if (type === gl.FLOAT) gl.uniform1f(at, value);
      else if (type === gl.FLOAT_VEC2) gl.uniform2fv(at, value);
      else if (type === gl.FLOAT_VEC3) gl.uniform3fv(at, value);
      else gl.uniform4fv(at, value);
    }
  };
}

const formats = {
  height: [gl.R32F, gl.RED, gl.FLOAT],
  sky: [gl.RGB16F, gl.RGB, gl.FLOAT],
  color: [gl.SRGB8_ALPHA8, gl.RGBA, gl.UNSIGNED_BYTE],
  threeBytes: [gl.RGB8, gl.RGB, gl.UNSIGNED_BYTE],
};

/**
 * @param {WebGLTexture} texture
 * @param {keyof typeof formats} format
 * @param {number[]} size
 * @param {ArrayBufferView | null} pixels
 */
export function fill(texture, format, [width, height], pixels) {
  const [internal, channels, type] = formats[format];
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, internal, width, height, 0, channels, type, pixels);
  for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) {
    gl.texParameteri(gl.TEXTURE_2D, filter, format === "height" ? gl.NEAREST : gl.LINEAR);
  }
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, format === "sky" ? gl.REPEAT : gl.CLAMP_TO_EDGE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
}

const anisotropy = gl.getExtension("EXT_texture_filter_anisotropic");

/** @param {WebGLTexture} texture */
export function addMipmaps(texture) {
  if (isSoftware) return;
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.generateMipmap(gl.TEXTURE_2D);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  if (anisotropy) gl.texParameterf(gl.TEXTURE_2D, anisotropy.TEXTURE_MAX_ANISOTROPY_EXT, 8);
}
