// Draws a layer of ground as square blocks of cells, and gives each pixel its samples' values.
import { camera } from "./camera.js";
import { writeHit } from "./hit.js";
import { land, light } from "./land.js";

export const blockCells = 32;
export const mostHoles = 16;

// A skirt hangs from a layer's rim, and the layer drops as far where a finer one stands in for it. That hides the cracks between them.
export const groundVertex = `${land}${camera}
  uniform float stride, holeCount;
  uniform vec4 holes[${mostHoles}]; // west, north, east and south
  layout(location = 0) in vec4 block; // its first vertex, and which mirror image it is in
  out vec3 offset;
  out vec2 share;
  out float dryHeight; // before the ocean floods it

  void main() {
    const float skirtCells = 3.0;
    vec2 last = vec2(textureSize(heights, 0) - 1);
    vec2 wanted = stride * (block.xy + vec2(gl_VertexID % ${blockCells + 1}, gl_VertexID / ${blockCells + 1}));
    vec2 index = block.zw * last + clamp(wanted, vec2(0.0), last), place = area.xy + index * area.zw;
    bool drops = any(lessThan(wanted, vec2(0.0))) || any(greaterThanEqual(wanted, last + stride));
    for (int i = 0; i < int(holeCount); i++) drops = drops || place == clamp(place, holes[i].xy, holes[i].zw);

    share = index / last;
    float height = sampleOf(heights, ivec2(last - abs(last - abs(index))));
    dryHeight = height;
    if (block.zw != vec2(0.0)) {
      dryHeight = sunk(height, share);
      height = withOcean(dryHeight);
    }
    offset = vec3(place.x, height - (drops ? skirtCells * stride * area.z : 0.0), place.y) - eye;
    gl_Position = projected(offset);
  }
`;

export const groundFragment = `${land}${light}${camera}${writeHit}
  uniform sampler2D albedo, firstShares, secondShares, water, depths, falling, facing, sunBeyond;
  uniform vec3 deepWater;
  uniform float clarity, aloft;
  in vec3 offset;
  in vec2 share;
  in float dryHeight;

  void main() {
    const float tintPerClarity = 5.0; // water keeps its shallow tint so much deeper than its bed shows
    vec2 at = centred(heights, folded(share));
    vec4 own = texture(albedo, at), lit = texture(falling, at), wet = texture(water, at);
    Cover cover = Cover(texture(firstShares, at), texture(secondShares, at), own.a, textureLod(depths, at, 0.0).r, wet.a, wet.rgb);
    vec3 normal = 2.0 * texture(facing, at).xyz - 1.0;
    if (dot(cover.firstShares + cover.secondShares, vec4(1.0)) + cover.lastShare < 0.5) discard; // a void

    bvec2 mirrored = greaterThan(abs(share - 0.5), vec2(0.50001));
    if (any(mirrored)) {
      // From the air, the light turns over gradually, or the fold would show as a straight seam.
      const float turnsWithin = 0.06; // sides of the world
      vec2 turned = vec2(mirrored) * mix(vec2(1.0), smoothstep(0.0, turnsWithin, abs(share - 0.5) - 0.5), aloft);
      normal.xz *= 1.0 - 2.0 * turned;
      lit.a = mix(lit.a, textureLod(sunBeyond, (share + 1.0) / 3.0, 0.0).r, max(turned.x, turned.y));
      if (sea.y > 0.0) {
        float beyond = beyondTheEdge(share), added = max(sea.x - dryHeight, 0.0);
        float deepened = (1.0 - exp2(-added / (tintPerClarity * clarity))) * smoothstep(0.0, outskirts.y / 8.0, beyond);
        cover.waterAlbedo = mix(mix(cover.waterAlbedo, deepWater, deepened), deepWater, smoothstep(0.0, outskirts.y - outskirts.x, beyond));
        cover.waterDepth = max(cover.waterDepth, min(sea.x - dryHeight + max(cover.waterDepth, 0.0), 1e4));
        lit = mix(lit, vec4(skylight / mostLight, 1.0), smoothstep(0.0, clarity, added));
      }
    }
    // From the air, open sea takes the ocean's colour along a circle, or the world would show in it as a pale square.
    if (sea.y > 0.0 && dryHeight < sea.x + 0.01) {
      const float fromRadius = 0.7, bedIsHidden = 4.0; // of the world's half width; and clarities
      float radius = length(2.0 * across(worldHeights, worldArea, eye.xz + offset.xz) - 1.0);
      float open = smoothstep(fromRadius, 1.0, radius) * smoothstep(0.0, bedIsHidden * clarity, cover.waterDepth);
      cover.waterAlbedo = mix(cover.waterAlbedo, deepWater, aloft * open);
    }
    writeHit(Hit(isGround, dot(offset, forward), lit.a, own.rgb, normalize(normal), lit.rgb * mostLight));
    writeCover(cover);
  }
`;
