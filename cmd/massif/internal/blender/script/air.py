"""The sky, and the air between the camera and the land. They repeat atmosphere.Air, which has the formula."""

import bpy
from files import Settings
from nodes import Graph, Group, Wire, emptied


def from_camera(g: Graph, kind: str, vector: tuple[float, float, float]) -> Wire:
    return g.node("ShaderNodeVectorTransform", {0: vector}, vector_type=kind, convert_from="CAMERA", convert_to="WORLD")[0]


def is_seen(g: Graph) -> Wire:
    """Is 1 for what the camera sees, directly or in a mirror, and 0 for what only lights the scene."""
    path = g.node("ShaderNodeLightPath")
    return g.math("MAXIMUM", path["Is Camera Ray"], path["Is Glossy Ray"])


def aloft(g: Graph, air: Settings, eye_height: float) -> Wire:
    """Is 1 as high as massif put the camera, and 0 near the ground. So a camera that is brought down gets the true horizon."""
    low, high = 0.3, 0.8  # of that height
    _, _, height = from_camera(g, "POINT", (0, 0, 0))
    above = max(eye_height - air["Base"], 1)
    return g.smoothstep(air["Base"] + low * above, air["Base"] + high * above, height)


def make_sky(air: Settings, eye_height: float, image: bpy.types.Image) -> bpy.types.NodeTree:
    """Gives the light from a direction, and the backdrop that the camera sees there: the sky or, under the horizon, haze."""
    lowest_sky, sky_by_fall, most_dimming, dimmest_at = 0.02, 0.06, 0.4, 0.9
    g = Group("Sky")
    ray, strength = g.input("Direction", "Vector"), g.knob("Strength", 1)
    level, (_, _, up), high = ray * (1, 1, 0), ray, aloft(g, air, eye_height)
    rise = up / g.math("LENGTH", level)
    if air["Horizon"]:  # the run is taken straight ahead, or a lowered horizon would bend
        ahead = g.math("CROSS_PRODUCT", (0, 0, 1), from_camera(g, "VECTOR", (1, 0, 0)))
        straight = up / g.math("MAXIMUM", g.math("ABSOLUTE", g.math("DOT_PRODUCT", ray, ahead)), 1e-6)
        rise = g.mix(rise, (straight - g.knob("Horizon", air["Horizon"])) * g.knob("Stretch", air["Stretch"]), high)
    in_sky = g.math("MAXIMUM", rise, rise * -sky_by_fall) + lowest_sky
    towards = g.times_plus(in_sky, (0, 0, 1), g.math("NORMALIZE", level))
    light, backdrop = (g.node("ShaderNodeTexEnvironment", {0: way}, image=image)[0] * strength for way in (ray, towards))
    dimming = g.times_plus(g.smoothstep(0, dimmest_at, rise * -1), -most_dimming, 1)
    return g.finish(Light=light, Backdrop=backdrop * dimming, Rise=rise, Aloft=high, Strength=strength)


def add_world(sky: bpy.types.NodeTree) -> None:
    world = bpy.context.scene.world = bpy.data.worlds.new("sky")
    world.cycles.sampling_method, world.cycles.sample_map_resolution = "MANUAL", 256  # a finer map takes seconds, for nothing
    g = emptied(world)
    seen = g.use(sky, {"Direction": g.node("ShaderNodeTexCoord")["Generated"]})
    light, backdrop = (g.node("ShaderNodeBackground", {"Color": seen[name]}, name)[0] for name in ("Light", "Backdrop"))
    g.node("ShaderNodeOutputWorld", {"Surface": g.mix_shaders(light, backdrop, is_seen(g))})
    g.tidy()


def in_mist(g: Graph, air: Settings, place: Wire, above_base: Wire) -> Wire:
    (east, south), (wide, deep) = air["Centre"], air["Reach"]
    offset = (place - (east, -south, 0)) * (1 / wide, 1 / deep, 0)
    out = g.math("SQRT", g.math("LENGTH", offset * offset)) - above_base * air["MistByHeight"]
    return g.smoothstep(g.knob("Mist begins", air["Mist"][0]), g.knob("Mist ends", air["Mist"][1]), out)


def make_air(air: Settings, sky: bpy.types.NodeTree) -> bpy.types.NodeTree:
    """Gives what to multiply a material's colours by, and the light to add to it."""
    sea_is_clear_at = 0.03  # rise over run, under a horizon that is lowered
    g = Group("Air")
    is_ocean, geometry, seen = g.input("Is ocean"), g.node("ShaderNodeNewGeometry"), is_seen(g)
    behind = g.use(sky, {"Direction": geometry["Incoming"] * -1})
    _, _, height = geometry["Position"]
    above_base = height - air["Base"]

    haze = g.knob("Haze, a kilometre", 1000 * air["Haze"]) * g.exp2(g.math("MAXIMUM", above_base, 0) / -air["Halving"])
    starts = g.knob("Starts", air["Starts"]) * behind["Aloft"]
    crossed = g.math("MAXIMUM", g.node("ShaderNodeCameraData")["View Distance"] - starts, 0) * seen * g.knob("Amount", 1)
    clearness = g.exp2(g.times_plus(haze, -1 / 1000, [-each for each in air["Clear"]]) * crossed)
    _, green, _ = clearness
    light = g.mix(behind["Backdrop"], behind["Strength"] * air["Glow"], green * green) * (1 - clearness)

    if air["Mist"][1]:
        ocean_shows = is_ocean  # through the mist
        if air["Horizon"]:
            ocean_shows *= g.mix(1, g.smoothstep(0, sea_is_clear_at, behind["Rise"] * -1), behind["Aloft"])
        hidden = in_mist(g, air, geometry["Position"], above_base) * (1 - ocean_shows) * seen
        clearness, light = clearness * (1 - hidden), g.mix(light, behind["Backdrop"], hidden)
    return g.finish(Clearness=clearness, Light=light)
