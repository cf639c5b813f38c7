// Gives each pixel its light, but for what water mirrors. It follows shading/internal/render/shade.go and resolve.go.
import { air } from "./air.js";
import { camera, luck } from "./camera.js";
import { readHit } from "./hit.js";
import { light } from "./land.js";
import { lay } from "./lay.js";
import { measures } from "./measures.js";
import { water } from "./water.js";

export const mostCascades = 4;

const shadows = `
  uniform highp sampler2DArrayShadow shadows;
  uniform vec4 cascades[${mostCascades}], cascadeEnds; // the box of each, and the depth up to which it serves
  uniform vec3 sunRight, sunUp;

  // The share of the sun that the props let through to a place, or the fallback beyond the last cascade. bias is in texels.
  // The second number is the share that they stop just before it, some of which their leaves pass on.
  vec2 sunPastProps(vec3 offset, float depth, float bias, vec2 fallback) {
    const float justBefore = 2.9; // metres
    int cascade = int(dot(step(cascadeEnds, vec4(depth)), vec4(1.0)));
    if (cascade == ${mostCascades}) return fallback;
    vec4 its = cascades[cascade];
    vec3 seen = (offset - its.xyz) * mat3(sunRight, sunUp, -sun);
    float texel = 1.0 / float(textureSize(shadows, 0).x);
    seen.z -= bias * 2.0 * its.w * texel;
    vec3 at = 0.5 + 0.5 * seen / vec3(its.ww, boxDepth(its.w));
    float lit = 0.0, before = textureGrad(shadows, vec4(at.xy, cascade, at.z - 0.5 * justBefore / boxDepth(its.w)), vec2(0.0), vec2(0.0));
    for (int i = 0; i < 2; i++) lit += 0.5 * textureGrad(shadows, vec4(at.xy + (float(i) - 0.5) * texel, cascade, at.z), vec2(0), vec2(0));
    return mix(vec2(lit, max(before - lit, 0.0)), fallback, smoothstep(0.8, 1.0, depth / cascadeEnds.w));
  }
`;

const ground = `
  uniform vec3 floorGain;
  uniform vec4 wood; // its middle, its reach, and how closed its canopy is

  // The forest's colour is that of its crowns. Where trees are drawn large, its floor shows in their shade.
  void openCanopy(inout Hit hit, vec3 offset, float forest) {
    const float treeHeight = 20.0, blurred = 25.0, distinct = 150.0, skyThroughFullCanopy = 0.5; // metres; pixels; a share
    float opened = forest * smoothstep(blurred, distinct, treeHeight * focal / length(offset));
    opened *= wood.z == 0.0 ? 0.0 : 1.0 - smoothstep(0.6 * wood.z, wood.z, distance(eye.xz + offset.xz, wood.xy));
    hit.sky *= 1.0 - wood.w * (1.0 - skyThroughFullCanopy) * opened;
    hit.albedo = max(hit.albedo + opened * floorGain, 0.0);
  }

  // How far a hit moves on its plane, for a step of one pixel along an axis (Igehy 1999).
  vec3 footprint(Hit hit, vec3 ray, vec3 axis) {
    const float flattest = 0.02;
    return (axis - ray * dot(hit.normal, axis) / min(dot(hit.normal, ray), -flattest)) * pixelSizeAt(hit.depth);
  }

  // The albedo that the sun's highlight adds (Trowbridge & Reitz 1975).
  float gloss(Look look, vec3 ray) {
    const float reflectance = 0.02, smoothest = 0.2;
    float cosine = dot(look.normal, normalize(sun - normalize(ray))), squared = pow(max(look.roughness, smoothest), 4.0);
    float spread = cosine * cosine * (squared - 1.0) + 1.0;
    return reflectance / 4.0 * squared / (spread * spread);
  }

  vec3 shadeGround(Hit hit, Cover cover, vec3 ray, bool shows) {
    const float leastSky = 0.3, grazing = 0.12, leanUp = 0.6, leanSunwards = 0.3;
    vec4 a = shows ? cover.firstShares : vec4(0.0), b = shows ? cover.secondShares : vec4(0.0);
    float shares[groundKinds] = float[](a.x, a.y, a.z, a.w, b.x, b.y, b.z, b.w, shows ? cover.lastShare : 0.0);
    Look look = lay(Spot(eye + hit.depth * ray, hit.normal, hit.albedo, footprint(hit, ray, right), footprint(hit, ray, up), shares));
    vec3 lean = vec3(leanSunwards * sun.x, leanUp, leanSunwards * sun.z);
    vec3 falling = hit.sky * max(1.0 + dot(look.normal - hit.normal, lean), leastSky);
    vec3 direct = sunColor * hit.sun * max(dot(look.normal, sun), 0.0) * smoothstep(-grazing, grazing, dot(hit.normal, sun));
    return (falling + direct) * look.albedo + direct * (hasSurfaces ? gloss(look, ray) : 0.0);
  }
`;

const prop = `
  // As in shading/internal/render/proplight.go. past is what sunPastProps gives.
  vec3 shadeProp(Hit hit, Site site, vec3 ray, vec2 past) {
    const float wrap = 0.45, throughLeaf = 0.35, skyOnSide = 0.68, leastOpen = 0.06, leafSheen = 0.03, leafGlint = 0.06, ownInSward = 0.2;
    const vec3 usualGround = vec3(0.3, 0.27, 0.14), leafFilter = vec3(0.2, 0.18, 0.1);
    float own = mix(1.0, ownInSward, site.isTuft), openness = mix(leastOpen, 1.0, site.openness);
    float facing = dot(hit.normal, sun), behind = max(dot(ray, sun), 0.0);
    vec3 sunlight = sunColor * hit.sun, fromGround = (hit.sky + sunlight * site.groundFacing * (1.0 - site.shelter)) * usualGround;
    vec3 falling = openness * (hit.sky * mix(skyOnSide, 1.0, hit.normal.y) + fromGround * (1.0 - hit.normal.y) / 2.0), shine = vec3(0.0);
    if (hit.kind == isLeaf) {
      facing = mix(site.groundFacing, max(facing + wrap, 0.0) / (1.0 + wrap) + throughLeaf * behind * behind, own);
      falling += openness * own * past.y * sunlight * leafFilter;
      shine = own * leafSheen * hit.sky * openness * openness * hit.normal.y * hit.normal.y;
      shine += own * leafGlint * sunlight * past.x * pow(abs(dot(hit.normal, normalize(sun - ray))), 16.0);
    }
    return shine + hit.albedo * (falling + sunlight * past.x * max(facing, 0.0));
  }
`;

// A pixel is four pairs of numbers: red and green; blue and how much it mirrors; the level parts of the way that it mirrors;
// the upward part, and 1 if the mirror is the ocean.
export const shade = `${camera}${luck}${light}
  uniform float focal; // in the page's pixels, so that a draft has the same colours
  ${readHit}${air}${water}${lay}${shadows}${ground}${prop}${measures}
  uniform vec3 deepWater;
  uniform vec2 sea;
  uniform vec4 outline; // west, north, east and south, of the ground that can be drawn on
  out uvec4 pixel;

  float onOutline(vec3 place, float depth) {
    const float gap = 0.5, width = 2.0, dashes = 60.0; // pixels outside the edge; pixels; and along a side
    vec2 outside = max(outline.xy - place.xz, place.xz - outline.zw);
    float dash = step(0.35, fract(dashes * (place.x + place.z) / (outline.z - outline.x)));
    float pixelsOut = max(outside.x, outside.y) * focal / depth;
    return outline.z > outline.x && pixelsOut > gap && pixelsOut < gap + width ? dash : 0.0;
  }

  void main() {
    const float unseen = 0.01, selfShadowBias = 2.5, seaIsClearAt = 0.03;
    const vec2 inFarCrowns = vec2(0.55, 0.2);
    Hit hit = hitAt(ivec2(gl_FragCoord.xy));
    Cover cover = coverAt(ivec2(gl_FragCoord.xy));
    if (hit.kind != isGround) cover.rapids = 0.0;
    vec3 ray = rayThrough(gl_FragCoord.xy), offset = hit.depth * ray, place = eye + offset, backdrop = skyBehind(ray);
    bool isProp = hit.kind >= isSolid;
    float ofLand = hit.kind == isSky ? 0.0 : pastMist(place);
    vec2 past = sunPastProps(offset, hit.depth, isProp ? selfShadowBias : 0.0, isProp ? inFarCrowns : vec2(1.0, 0.0));
    vec3 ofProp = shadeProp(hit, siteAt(ivec2(gl_FragCoord.xy)), normalize(ray), past);
    hit.sun *= past.x;
    openCanopy(hit, offset, cover.firstShares.y);

    Pool pool = poolOf(cover, place.xz, pixelSizeAt(hit.depth));
    vec3 land = pool.passes * shadeGround(hit, cover, ray, pool.passes.g >= unseen && ofLand > 0.0);
    land += pool.glow * (hit.sky + sunColor * hit.sun * max(sun.y, 0.0));
    if (isProp) land = ofProp;

    bool meetsSea = sea.y > 0.0 && ray.y < 0.0 && eye.y > sea.x;
    float seaDepth = meetsSea ? (sea.x - eye.y) / ray.y : 0.0;
    float ofSea = !meetsSea ? 0.0 : (1.0 - ofLand) * (airHorizon == 0.0 ? 1.0 : smoothstep(0.0, seaIsClearAt, -aboveHorizon(ray)));
    vec3 ocean = deepWater * (skylight + sunColor * max(sun.y, 0.0));

    bool byOcean = ofLand * pool.cover == 0.0;
    float mirrorDepth = byOcean ? seaDepth : hit.depth;
    vec4 mirror = vec4(0.0);
    if (!byOcean || ofSea > 0.0) mirror = bounced(normalize(ray), mirrorDepth, (eye + mirrorDepth * ray).xz, byOcean ? 0.0 : cover.rapids);
    vec3 sparkle = sunColor * glitter(mirror.xyz);
    land = mix(land, hit.sun * sparkle, pool.cover * mirror.w);
    ocean = mix(ocean, sparkle, mirror.w);

    vec3 toLand = clearness(length(offset), place.y), toSea = clearness(seaDepth * length(ray), sea.x);
    vec3 color = ofLand * veiled(land, backdrop, toLand) + ofSea * veiled(ocean, backdrop, toSea) + (1.0 - ofLand - ofSea) * backdrop;
    if (hit.kind == isGround) color = measured(color, hit, ray, ofLand * (1.0 - pool.cover));
    if (hit.kind == isGround) color = mix(color, vec3(1.0), onOutline(place, hit.depth));
    float mirrors = mirror.w * (ofLand * pool.cover * toLand.g + ofSea * toSea.g);
    pixel = uvec4(packHalf2x16(color.rg), packHalf2x16(vec2(color.b, mirrors)), packSnorm2x16(mirror.xz),
      packHalf2x16(vec2(mirror.y, byOcean)));
  }
`;
