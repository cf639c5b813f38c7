// Tints the ground by its slope, and draws contours on it.

/** Each starts at so many degrees. They darken as they steepen, so that colour blindness leaves them apart, and none is like water. */
export const slopeBands = [
  { from: 0, color: [238, 246, 226] },
  { from: 15, color: [150, 214, 176] },
  { from: 30, color: [240, 125, 25] },
  { from: 45, color: [150, 25, 50] },
];

const tints = slopeBands.map(({ from, color }) => `if (degrees >= ${from}.0) tint = vec3(${color});`).join("\n");

// It needs footprint, from shade.js.
export const measures = `
  uniform bool showsSlope;
  uniform float contourInterval; // metres, or 0

  // It has a light of its own, so that a slope in shadow can be read.
  vec3 slopeColor(vec3 normal) {
    const vec3 lamp = vec3(-0.5, 0.707, -0.5);
    const float leastLight = 0.4;
    float degrees = degrees(acos(min(normal.y, 1.0)));
    vec3 tint;
    ${tints}
    return pow(tint / 255.0, vec3(2.2)) * mix(leastLight, 1.0, max(dot(normal, lamp), 0.0));
  }

  // How much of a pixel a line covers. Lines fade where they would crowd, and level ground has none.
  float onContour(float height, float risePerPixel, float interval, float width) {
    const float crowded = 2.0, clear = 5.0; // pixels apart
    float pixelsOff = abs(height - interval * round(height / interval)) / risePerPixel;
    return clamp(0.5 + 0.5 * width - pixelsOff, 0.0, 1.0) * smoothstep(crowded, clear, interval / risePerPixel);
  }

  // shown is the share of the pixel that is dry ground.
  vec3 measured(vec3 color, Hit hit, vec3 ray, float shown) {
    const float ofTint = 0.85, boldEvery = 5.0, ofThin = 0.65, darkBelow = 0.035;
    const vec3 darkInk = vec3(0.012, 0.006, 0.0), paleInk = vec3(0.6, 0.55, 0.4);
    if (showsSlope) color = mix(color, slopeColor(hit.normal), ofTint * shown);
    if (contourInterval == 0.0) return color;
    float height = eye.y + hit.depth * ray.y;
    float rise = max(length(vec2(footprint(hit, ray, right).y, footprint(hit, ray, up).y)), 1e-6);
    float thin = onContour(height, rise, contourInterval, 1.0), bold = onContour(height, rise, boldEvery * contourInterval, 2.0);
    vec3 ink = showsSlope || color.g > darkBelow ? darkInk : paleInk;
    float cover = shown * max(ofThin * thin, bold);
    return pow(mix(sqrt(color), sqrt(ink), cover), vec3(2.0)); // as the eye mixes them
  }
`;
