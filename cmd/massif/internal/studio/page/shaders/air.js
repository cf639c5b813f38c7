// The sky, the air and the mist, as atmosphere.Air describes them. They need the camera.

export const air = `
  uniform sampler2D sky;
  uniform vec3 airClear, airGlow;
  uniform vec2 airCentre, airReach, airMist;
  uniform float skyTurn, airHaze, airBase, airHalving, airStarts, airMistByHeight, airHorizon, airStretch;

  vec3 skyTowards(vec3 ray, float riseOverRun) {
    float rise = riseOverRun * inversesqrt(1.0 + riseOverRun * riseOverRun);
    vec2 size = vec2(textureSize(sky, 0)), at = vec2(atan(ray.x, 1e-12 - ray.z) / 6.283185 - skyTurn, sqrt(rise));
    return textureLod(sky, vec2(at.x + 0.5 / size.x, (at.y * (size.y - 1.0) + 0.5) / size.y), 0.0).rgb;
  }

  // A ray's rise over run in the backdrop. The run is taken straight ahead if the horizon is lowered, or it would bend.
  float aboveHorizon(vec3 ray) {
    float run = airHorizon == 0.0 ? length(ray.xz) : abs(right.z * ray.x - right.x * ray.z);
    return (ray.y / (run + 1e-6) - airHorizon) * airStretch;
  }

  // What a ray meets beyond everything: the sky or, under the horizon, haze.
  vec3 skyBehind(vec3 ray) {
    const float lowestSky = 0.02, skyByFall = 0.06, mostDimming = 0.4, dimmestAt = 0.9;
    float above = aboveHorizon(ray);
    return skyTowards(ray, lowestSky + max(above, -skyByFall * above)) * (1.0 - mostDimming * smoothstep(0.0, dimmestAt, -above));
  }

  vec3 clearness(float metres, float height) {
    return exp2(min(airStarts - metres, 0.0) * (airClear + airHaze * exp2(min(airBase - height, 0.0) / airHalving)));
  }

  vec3 veiled(vec3 color, vec3 backdrop, vec3 clear) { return mix(mix(backdrop, airGlow, clear.g * clear.g), color, clear); }

  // The share of the land that the mist around it leaves.
  float pastMist(vec3 place) {
    vec2 aside = (place.xz - airCentre) / airReach;
    float far = sqrt(length(aside * aside)) - airMistByHeight * (place.y - airBase);
    return airMist.y == 0.0 ? 1.0 : 1.0 - smoothstep(airMist.x, airMist.y, far);
  }
`;
