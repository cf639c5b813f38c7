// The GLSL. The sum of light and the tone curve are those of package shading, so that colours are the exported file's.

// A layer is the whole world or the finer patch. Its area is the corner and the size of a cell, in metres.
const layers = `
  uniform sampler2D heights, wholeHeights;
  uniform vec4 area, wholeArea;

  float sampleOf(sampler2D from, ivec2 at) { return texelFetch(from, clamp(at, ivec2(0), textureSize(from, 0) - 1), 0).r; }

  float heightOf(sampler2D from, vec4 its, vec2 place) {
    vec2 cells = (place - its.xy) / its.zw, share = fract(cells);
    ivec2 at = ivec2(floor(cells));
    float north = mix(sampleOf(from, at), sampleOf(from, at + ivec2(1, 0)), share.x);
    return mix(north, mix(sampleOf(from, at + ivec2(0, 1)), sampleOf(from, at + 1), share.x), share.y);
  }

  // From 0 at a layer's corner to 1 at the far one.
  vec2 across(sampler2D from, vec4 its, vec2 place) { return (place - its.xy) / its.zw / vec2(textureSize(from, 0) - 1); }
  bool within(vec2 share) { return share == clamp(share, 0.0, 1.0); }
  vec2 centred(sampler2D from, vec2 share) { vec2 size = vec2(textureSize(from, 0)); return (share * (size - 1.0) + 0.5) / size; }
`;

const light = `
  uniform vec3 sun, sunColor, bounce, harmonics[9];
  const float mostLight = 4.0; // what 1 stands for in a texture of light
`;

const camera = `
  uniform vec3 eye, right, up, forward;
  uniform vec2 lens, depths;

  vec4 projected(vec3 point) {
    vec3 away = point - eye;
    float depth = dot(away, forward);
    float z = (depth * (depths.y + depths.x) - 2.0 * depths.x * depths.y) / (depths.y - depths.x);
    return vec4(lens * vec2(dot(away, right), dot(away, up)), z, depth);
  }
`;

const air = `
  uniform sampler2D sky;
  uniform float skyTurn, haze, side, hazeStarts;
  out vec4 pixel;

  vec3 skyTowards(vec3 ray, float rise) {
    vec2 size = vec2(textureSize(sky, 0)), at = vec2(atan(ray.x, -ray.z) / 6.283185 - skyTurn, sqrt(clamp(rise, 0.0, 1.0)));
    return textureLod(sky, vec2(at.x + 0.5 / size.x, (at.y * (size.y - 1.0) + 0.5) / size.y), 0.0).rgb;
  }

  vec3 throughAir(vec3 color, vec3 away) {
    float far = max(length(away) - hazeStarts, 0.0) / side;
    return mix(skyTowards(away, 0.02), color, exp2(-0.7 * haze * far * far));
  }

  void show(vec3 c) {
    c = mix(c, 1.0 - 0.16 / (max(c, 0.6) - 0.2), step(0.6, c));
    pixel = vec4(mix(12.92 * c, 1.055 * pow(max(c, 0.0), vec3(1.0 / 2.4)) - 0.055, step(0.0031308, c)), 1.0);
  }
`;

export const fillScreen = `
  out vec2 screen;
  void main() {
    screen = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
    gl_Position = vec4(screen, 1.0, 1.0);
  }
`;

// Gives each sample the light that falls on it, and for alpha its share of the sun.
export const relight = `${layers}${light}
  uniform sampler2D transfer0, transfer1, transfer2;
  uniform float highest;
  out vec4 pixel;

  // The horizon towards the sun, in steps that grow with the distance.
  float sunShare(vec2 place, float height) {
    const float halfEdge = 0.021; // radians
    float elevation = min(asin(sun.y), 1.53), clear = tan(elevation - halfEdge), hidden = tan(elevation + halfEdge), horizon = -1.0;
    vec2 way = normalize(sun.xz + 1e-9);
    float cell = 1.0 / max(abs(way.x) / area.z, abs(way.y) / area.w);
    for (float run = cell; height + run * clear < highest && horizon < hidden; run += max(cell, 0.07 * run)) {
      vec2 at = place + run * way;
      if (!within(across(wholeHeights, wholeArea, at))) break;
      float there = within(across(heights, area, at)) ? heightOf(heights, area, at) : heightOf(wholeHeights, wholeArea, at);
      horizon = max(horizon, (there - height) / run);
    }
    return 1.0 - smoothstep(clear, hidden, horizon);
  }

  vec3 transferOf(sampler2D from, ivec2 at) { return (texelFetch(from, at, 0).rgb * 255.0 - 128.0) / 384.0; }

  void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    float east = sampleOf(heights, at + ivec2(1, 0)) - sampleOf(heights, at - ivec2(1, 0));
    float south = sampleOf(heights, at + ivec2(0, 1)) - sampleOf(heights, at - ivec2(0, 1));
    vec3 normal = normalize(vec3(-east / area.z, 2.0, -south / area.w));
    vec3 first = transferOf(transfer0, at), fromSky = mat3(harmonics[0], harmonics[1], harmonics[2]) * first;
    fromSky += mat3(harmonics[3], harmonics[4], harmonics[5]) * transferOf(transfer1, at);
    fromSky += mat3(harmonics[6], harmonics[7], harmonics[8]) * transferOf(transfer2, at);
    float share = sunColor == vec3(0.0) ? 0.0 : sunShare(area.xy + vec2(at) * area.zw, sampleOf(heights, at));
    vec3 falling = max(fromSky, 0.0) + max(1.0 - first.x / 0.282095, 0.0) * bounce + share * max(dot(normal, sun), 0.0) * sunColor;
    pixel = vec4(falling / mostLight, share);
  }
`;

// The horizon is drawn just behind the terrain, so that there is sky even when the camera looks down.
export const backdrop = `${camera}${air}
  uniform float horizon;
  in vec2 screen;
  void main() {
    vec3 ray = forward + right * screen.x / lens.x + up * screen.y / lens.y;
    float above = (ray.y / max(abs(right.z * ray.x - right.x * ray.z), 1e-6) - horizon) * max(0.45 * lens.y, 1.0);
    float rise = above > 0.0 ? above + 0.02 : 0.02 - 0.06 * above;
    float dither = 1.0 + 0.014 * (fract(sin(dot(gl_FragCoord.xy, vec2(12.99, 78.23))) * 43758.5) - 0.5);
    show(skyTowards(ray, rise / sqrt(1.0 + rise * rise)) * (1.0 - 0.4 * smoothstep(0.0, 0.9, -above)) * dither);
  }
`;

// The outermost ring of vertices hangs down to the plinth. A patch fades into the whole world's heights at its rim.
export const groundVertex = `${layers}${camera}
  uniform vec2 cells;
  uniform float plinth, isPatch;
  out vec3 point;
  out vec2 share;
  out float wall;
  void main() {
    int columns = int(cells.x) + 3;
    vec2 ring = vec2(gl_VertexID % columns, gl_VertexID / columns) - 1.0, inner = clamp(ring, vec2(0.0), cells);
    share = inner / cells;
    vec2 place = area.xy + share * area.zw * vec2(textureSize(heights, 0) - 1), fromRim = min(share, 1.0 - share);
    float height = heightOf(heights, area, place);
    if (isPatch > 0.0) height = mix(heightOf(wholeHeights, wholeArea, place), height, smoothstep(0.01, 0.06, min(fromRim.x, fromRim.y)));
    wall = ring == inner || isPatch > 0.0 ? 0.0 : 1.0;
    point = vec3(place.x, mix(height, plinth, wall), place.y);
    gl_Position = projected(point);
  }
`;

export const groundFragment = `${layers}${light}${camera}${air}
  uniform sampler2D albedo, falling;
  uniform vec4 hole;
  in vec3 point;
  in vec2 share;
  in float wall;

  float noiseAt(vec2 p) {
    highp uvec2 cell = uvec2(ivec2(floor(p)));
    highp uvec4 hash = (cell.x + uvec4(0, 1, 0, 1)) * 0x9E3779B1u + (cell.y + uvec4(0, 0, 1, 1)) * 0x7FEB352Du;
    vec4 corners = vec4((hash ^ hash >> 15) * 0x21F0AAADu >> 16) / 65536.0;
    vec2 t = smoothstep(0.0, 1.0, fract(p));
    return mix(mix(corners.x, corners.y, t.x), mix(corners.z, corners.w, t.x), t.y) - 0.5;
  }

  void main() {
    vec4 own = texture(albedo, centred(albedo, share));
    vec3 color = own.rgb * texture(falling, centred(falling, share)).rgb * mostLight, away = point - eye;
    float pixelSize = length(fwidth(point)), grain = 0.0;
    if (wall == 0.0 && point.xz == clamp(point.xz, hole.xy, hole.zw)) discard;
    // Ground whose cells span many pixels gets a grain, and water mirrors the sky at a slant.
    for (float size = area.z; size > 5.0 * pixelSize && size > area.z / 40.0; size /= 2.3) {
      grain += noiseAt((point.xz + 0.6 * point.y) / size) * smoothstep(5.0, 12.0, size / pixelSize);
    }
    color *= 1.0 + 0.3 * grain * (1.0 - own.a) * (1.0 - own.b);
    float rise = abs(normalize(away).y);
    color = mix(color, skyTowards(away, rise + 0.15), 0.7 * own.a * pow(1.0 - rise, 6.0));
    if (wall > 0.0) color = vec3(0.13, 0.11, 0.095) * (0.14 * harmonics[0] + 0.2 * sunColor) * (1.0 - 0.4 * wall);
    show(throughAir(color, away));
  }
`;

export const treeVertex = `${layers}${light}${camera}
  uniform sampler2D albedo, falling;
  uniform float asShadow;
  layout(location = 0) in vec3 position;
  layout(location = 1) in vec3 normal;
  layout(location = 2) in vec3 leaves;
  layout(location = 3) in vec3 foot;
  layout(location = 4) in vec2 yawAndScale;
  out vec3 color, point;
  void main() {
    float c = cos(radians(yawAndScale.x)), s = sin(radians(yawAndScale.x));
    mat3 turn = mat3(c, 0.0, -s, 0.0, 1.0, 0.0, s, 0.0, c);
    float share = textureLod(falling, centred(falling, across(heights, area, foot.xz)), 0.0).a;
    vec3 fromSky = 0.282 * harmonics[0] + 0.326 * harmonics[1];
    color = leaves * (0.8 * fromSky + 0.7 * share * sunColor * max(dot(turn * normal, sun) + 0.2, 0.0)) * (1.0 + 0.2 * s);
    point = foot + turn * position * yawAndScale.y;
    bool unseen = distance(foot.xz, eye.xz) < 12.0 && eye.y < foot.y + 25.0; // it would hide all
    if (asShadow > 0.0) { // the model is laid on the ground along the sun's rays, and lifted towards the eye to clear the mesh
      float climb = (heightOf(heights, area, foot.xz - 20.0 * sun.xz) - foot.y) / 20.0;
      point.xz -= sun.xz * max(point.y - foot.y, 0.0) / max(sun.y + climb, 0.35);
      point.y = heightOf(heights, area, point.xz);
      point = mix(point, eye, 0.015 + min(0.5 * area.z / distance(point, eye), 0.3));
      color = textureLod(albedo, centred(albedo, across(heights, area, foot.xz)), 0.0).rgb * (fromSky + 0.04 * sunColor);
      unseen = unseen || share < 0.5;
    }
    gl_Position = unseen ? vec4(0.0) : projected(point);
  }
`;

export const treeFragment = `${camera}${air}
  in vec3 color, point;
  void main() { show(throughAir(color, point - eye)); }
`;
