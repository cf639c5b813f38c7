// Textures, and drawing into them.
import { gl, isSoftware } from "./gl.js";

/** Each is its internal format, its channels, its type and its filter. */
const formats = {
  height: [gl.R32F, gl.RED, gl.FLOAT, gl.NEAREST],
  depth: [gl.R16F, gl.RED, gl.FLOAT, gl.LINEAR],
  sky: [gl.RGB16F, gl.RGB, gl.FLOAT, gl.LINEAR],
  color: [gl.SRGB8_ALPHA8, gl.RGBA, gl.UNSIGNED_BYTE, gl.LINEAR],
  normal: [gl.RGB10_A2, gl.RGBA, gl.UNSIGNED_INT_2_10_10_10_REV, gl.LINEAR],
  oneByte: [gl.R8, gl.RED, gl.UNSIGNED_BYTE, gl.LINEAR],
  threeBytes: [gl.RGB8, gl.RGB, gl.UNSIGNED_BYTE, gl.LINEAR],
  fourBytes: [gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE, gl.LINEAR],
  fourFloats: [gl.RGBA32F, gl.RGBA, gl.FLOAT, gl.NEAREST],
  index: [gl.R32UI, gl.RED_INTEGER, gl.UNSIGNED_INT, gl.NEAREST],
  bits: [gl.RGBA32UI, gl.RGBA_INTEGER, gl.UNSIGNED_INT, gl.NEAREST],
  distance: [gl.DEPTH_COMPONENT24, gl.DEPTH_COMPONENT, gl.UNSIGNED_INT, gl.NEAREST],
  shadow: [gl.DEPTH_COMPONENT16, gl.DEPTH_COMPONENT, gl.UNSIGNED_SHORT, gl.LINEAR],
};

/**
 * Gives a texture new contents, and leaves it bound.
 * @param {WebGLTexture} texture
 * @param {keyof typeof formats} format
 * @param {number[]} size with a third number for an array of pictures
 * @param {ArrayBufferView | null} pixels
 */
export function fill(texture, format, [width, height, layers], pixels = null) {
  const [internal, channels, type, filter] = formats[format];
  const target = layers ? gl.TEXTURE_2D_ARRAY : gl.TEXTURE_2D;
  gl.bindTexture(target, texture);
  if (layers) gl.texImage3D(target, 0, internal, width, height, layers, 0, channels, type, pixels);
  else gl.texImage2D(target, 0, internal, width, height, 0, channels, type, pixels);
  gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, filter);
  gl.texParameteri(target, gl.TEXTURE_MAG_FILTER, filter);
  gl.texParameteri(target, gl.TEXTURE_WRAP_S, format === "sky" ? gl.REPEAT : gl.CLAMP_TO_EDGE);
  gl.texParameteri(target, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  if (format === "shadow") gl.texParameteri(target, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
  return texture;
}

/**
 * Replaces a part of a texture.
 * @param {WebGLTexture} texture
 * @param {keyof typeof formats} format
 * @param {number[]} part its first column and row, its width and its height
 * @param {ArrayBufferView} pixels
 */
export function paste(texture, format, [x, y, width, height], pixels) {
  const [, channels, type] = formats[format];
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texSubImage2D(gl.TEXTURE_2D, 0, x, y, width, height, channels, type, pixels);
}

const anisotropy = gl.getExtension("EXT_texture_filter_anisotropic");

/**
 * @param {WebGLTexture} texture
 * @param {{isArray?: boolean, taps?: number, halvings?: number}} options taps is the most along a slanted pixel
 */
export function addMipmaps(texture, { isArray = false, taps = 1, halvings = 1000 }) {
  const target = isArray ? gl.TEXTURE_2D_ARRAY : gl.TEXTURE_2D;
  gl.bindTexture(target, texture);
  gl.texParameteri(target, gl.TEXTURE_MAX_LEVEL, halvings);
  gl.generateMipmap(target);
  gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, isSoftware ? gl.LINEAR_MIPMAP_NEAREST : gl.LINEAR_MIPMAP_LINEAR);
  if (anisotropy) gl.texParameterf(target, anisotropy.TEXTURE_MAX_ANISOTROPY_EXT, taps);
}

const framebuffer = gl.createFramebuffer();
const mostColors = 3;

/**
 * Sends what is drawn next to some textures. With a depth texture, only the nearest is kept.
 * @param {number[]} size of the viewport
 * @param {{colors?: WebGLTexture[], depth?: WebGLTexture, layer?: number}} into layer is of the colours, or without any of the depth
 */
export function drawInto([width, height], { colors = [], depth, layer }) {
  /** @type {(point: number, texture: WebGLTexture | undefined, ofArray: boolean) => void} */
  const attach = (point, texture, ofArray) => {
    if (texture && ofArray && layer !== undefined) gl.framebufferTextureLayer(gl.FRAMEBUFFER, point, texture, 0, layer);
    else gl.framebufferTexture2D(gl.FRAMEBUFFER, point, gl.TEXTURE_2D, texture ?? null, 0);
  };
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  for (let i = 0; i < mostColors; i++) attach(gl.COLOR_ATTACHMENT0 + i, colors[i], true);
  attach(gl.DEPTH_ATTACHMENT, depth, colors.length === 0);
  gl.drawBuffers(colors.map((_, i) => gl.COLOR_ATTACHMENT0 + i));
  gl.viewport(0, 0, width, height);
  if (depth) gl.enable(gl.DEPTH_TEST);
  else gl.disable(gl.DEPTH_TEST);
}
