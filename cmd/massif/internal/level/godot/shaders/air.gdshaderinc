// The sky and the air, as massif's atmosphere.Air describes them, and what each renderer takes for a colour.
// Colours are linear, and places are the level's. No picture is marked as source_color, which only some renderers decode.

uniform bool as_previewed = true;
uniform bool compatibility;
uniform vec3 sun;
uniform vec3 sun_color;
uniform sampler2D panorama : filter_linear, repeat_enable;
uniform float panorama_energy;
uniform vec3 air_clear;
uniform vec3 air_glow;
uniform float air_haze;
uniform float air_base;
uniform float air_halving;
uniform vec2 air_centre;
uniform vec2 air_reach;
uniform vec2 air_mist;
uniform float air_mist_by_height;

vec3 decoded(vec3 srgb) {
	return mix(pow((srgb + 0.055) / 1.055, vec3(2.4)), srgb / 12.92, step(srgb, vec3(0.04045)));
}

// The Compatibility renderer wants sRGB, and decodes it by a cubic. One step of Newton's method inverts that.
vec3 for_renderer(vec3 color) {
	if (!compatibility) {
		return color;
	}
	const vec3 cubic = vec3(0.305306, 0.682171, 0.012523);
	vec3 guess = pow(max(color, vec3(0.0)), vec3(1.0 / 2.2));
	vec3 excess = guess * (guess * (guess * cubic.x + cubic.y) + cubic.z) - color;
	return guess - excess / (guess * (3.0 * guess * cubic.x + 2.0 * cubic.y) + cubic.z);
}

const float KNEE = 0.6;

// Bright light bends towards 1, so that snow keeps its shape.
vec3 softened(vec3 color) {
	return min(color, vec3(KNEE)) + (1.0 - KNEE) - (1.0 - KNEE) * (1.0 - KNEE) / (max(color - KNEE, vec3(0.0)) + 1.0 - KNEE);
}

vec3 unsoftened(vec3 color) {
	return min(color, vec3(KNEE)) - (1.0 - KNEE) + (1.0 - KNEE) * (1.0 - KNEE) / (1.0 - clamp(color, KNEE, 0.98));
}

vec3 sky_towards(vec3 ray) {
	vec2 at = vec2(0.5 + atan(ray.x, 1e-9 - ray.z) / TAU, clamp(acos(clamp(ray.y, -1.0, 1.0)) / PI, 0.005, 0.5));
	return decoded(textureLod(panorama, at, 0.0).rgb) * panorama_energy;
}

// The share of a place's light that crosses so many metres of air, and the mist at the world's end.
vec3 clearness(vec3 place, float metres) {
	vec3 clear = exp2(-metres * (air_clear + air_haze * exp2(min(air_base - place.y, 0.0) / air_halving)));
	vec2 aside = (place.xz - air_centre) / air_reach;
	float outwards = sqrt(length(aside * aside)) - air_mist_by_height * (place.y - air_base);
	return air_mist.y == 0.0 ? clear : clear * (1.0 - smoothstep(air_mist.x, air_mist.y, outwards));
}

// The light that the air adds in its place.
vec3 veil(vec3 ray, vec3 clear) {
	return mix(sky_towards(ray), air_glow, clear.g * clear.g) * (1.0 - clear);
}
