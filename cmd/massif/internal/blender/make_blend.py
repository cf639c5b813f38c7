"""Turns scene.glb, instances.f32 and settings.json, which lie beside this script, into scene.blend. It runs in Blender 3.4 and later."""

import json
import math
from pathlib import Path
from typing import Any, Dict, List

import bpy
import numpy
from mathutils import Vector

FOLDER = Path(__file__).resolve().parent
Settings = Dict[str, Any]


def import_meshes() -> List[bpy.types.Object]:
    if "bool" not in vars(numpy):
        numpy.bool = bool  # Blender 3.4's importer uses an alias that Debian's NumPy has dropped
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=str(FOLDER / "scene.glb"))
    bpy.ops.object.select_all(action="DESELECT")
    bpy.context.view_layer.update()
    return [item for item in bpy.context.scene.objects if item.type == "MESH"]


def add_node(tree: bpy.types.NodeTree, kind: str, x: float, y: float, inputs: Dict[Any, Any]) -> bpy.types.Node:
    """Each input is a value, or a socket to link."""
    node = tree.nodes.new(kind)
    node.location = x, y
    for name, value in inputs.items():
        if isinstance(value, bpy.types.NodeSocket):
            tree.links.new(value, node.inputs[name])
        else:
            node.inputs[name].default_value = value
    return node


def add_bumps(tree: bpy.types.NodeTree, shader: bpy.types.Node, metres: float, strength: float) -> None:
    """Noise finer than the mesh, on top of any normal texture."""
    place = add_node(tree, "ShaderNodeNewGeometry", -900, -700, {})
    noise = add_node(tree, "ShaderNodeTexNoise", -700, -700, {"Vector": place.outputs["Position"], "Scale": 1 / metres, "Detail": 5})
    inputs = {"Height": noise.outputs[0], "Distance": metres, "Strength": strength}
    for link in shader.inputs["Normal"].links:
        inputs["Normal"] = link.from_socket
    tree.links.new(add_node(tree, "ShaderNodeBump", -450, -700, inputs).outputs[0], shader.inputs["Normal"])


def finish_material(item: bpy.types.Object, side: float) -> None:
    tree = item.data.materials[0].node_tree
    shader = next(node for node in tree.nodes if node.type == "BSDF_PRINCIPLED")
    specular = shader.inputs.get("Specular IOR Level") or shader.inputs["Specular"]
    if item.name.startswith("water"):
        shader.inputs["Roughness"].default_value, shader.inputs["IOR"].default_value = 0.06, 1.33
        add_bumps(tree, shader, side / 4000, 0.03)
        return
    specular.default_value = 0.1
    for link in shader.inputs["Base Color"].links:  # snow, the brightest ground, is also the smoothest
        inputs = {"Value": link.from_socket, "From Min": 0.3, "From Max": 0.8, "To Min": 0.95, "To Max": 0.55}
        tree.links.new(add_node(tree, "ShaderNodeMapRange", -450, -400, inputs).outputs[0], shader.inputs["Roughness"])
    add_bumps(tree, shader, side / 700, 0.3)


def stop_glowing(material: bpy.types.Material) -> None:
    """Baked colours arrive as emission, and Cycles would take each triangle for a lamp. The setting was renamed in 3.5."""
    if hasattr(material.cycles, "emission_sampling"):
        material.cycles.emission_sampling = "NONE"
    else:
        material.cycles.sample_as_light = False


def add_instancer(name: str, model: bpy.types.Object, rows: numpy.ndarray) -> bpy.types.Object:
    """Each row becomes a level triangle. Blender stands a child on it, turned along its first edge and scaled by the root of its area."""
    east, up, south, yaw, scale = rows.T
    radius = scale * math.sqrt(4 / math.sqrt(27))
    angles = numpy.radians(yaw[:, None] + numpy.array([210, 330, 90]))
    corners = [east[:, None] + radius[:, None] * numpy.cos(angles), radius[:, None] * numpy.sin(angles) - south[:, None]]
    points = numpy.stack(corners + [numpy.repeat(up[:, None], 3, 1)], 2).reshape(-1, 3)
    places = bpy.data.meshes.new(name)
    places.from_pydata(points.tolist(), [], numpy.arange(len(points)).reshape(-1, 3).tolist())
    instancer, child = bpy.data.objects.new(name, places), model.copy()
    instancer.instance_type, instancer.use_instance_faces_scale = "FACES", True
    instancer.show_instancer_for_viewport = instancer.show_instancer_for_render = False
    child.parent, child.name = instancer, name + " model"
    for item in instancer, child:
        bpy.context.scene.collection.objects.link(item)
    return child


def add_scatter(models: List[bpy.types.Object]) -> None:
    table = numpy.fromfile(str(FOLDER / "instances.f32"), "<f4").reshape(-1, 7).astype(float)
    for index, model in enumerate(models):
        for in_viewport, suffix in (1, " near"), (0, " far"):
            rows = table[(table[:, 0] == index) & (table[:, 1] == in_viewport), 2:]
            if len(rows):
                child = add_instancer(model.name + suffix, model, rows)
                child.hide_viewport = child.parent.hide_viewport = not in_viewport
        bpy.data.objects.remove(model)


def add_sun(settings: Settings, height: float) -> None:
    brightest = max(settings["sun_color"])
    if brightest == 0:
        return
    light = bpy.data.lights.new("sun", "SUN")
    light.energy, light.angle = math.pi * brightest, math.radians(2.4)
    light.color = [channel / brightest for channel in settings["sun_color"]]
    sun = bpy.data.objects.new("sun", light)
    east, up, south = settings["sun"]
    sun.location, sun.rotation_euler = (0, 0, height), Vector((east, -south, up)).to_track_quat("Z", "Y").to_euler()
    bpy.context.scene.collection.objects.link(sun)


def add_sky(settings: Settings, camera: bpy.types.Object) -> None:
    picture = bpy.data.images.new("sky", *settings["sky_size"], float_buffer=True)
    picture.pixels = settings["sky"]
    picture.file_format = "OPEN_EXR"
    picture.pack()
    world = bpy.context.scene.world = bpy.data.worlds.new("sky")
    world.use_nodes = True
    tree = world.node_tree
    # The camera sees the horizon lowered to just behind the terrain, so that there is sky even when it looks down.
    looks_down = max((camera.matrix_world.to_3x3() @ Vector((0, 0, 1))).z, 0)
    seen = add_node(tree, "ShaderNodeLightPath", -900, 100, {}).outputs["Is Camera Ray"]
    direction = add_node(tree, "ShaderNodeTexCoord", -900, 400, {}).outputs["Generated"]
    lowered = add_node(tree, "ShaderNodeVectorMath", -650, 300, {0: seen, 1: (0, 0, 1.45 * looks_down)})
    lowered.operation = "MULTIPLY_ADD"
    tree.links.new(direction, lowered.inputs[2])
    sky = add_node(tree, "ShaderNodeTexEnvironment", -400, 300, {"Vector": lowered.outputs[0]})
    sky.image = picture
    tree.links.new(sky.outputs["Color"], next(node for node in tree.nodes if node.type == "BACKGROUND").inputs["Color"])


def frame_viewports(centre: Vector, side: float, camera: bpy.types.Object, lit: bool) -> None:
    for area in (area for screen in bpy.data.screens for area in screen.areas if area.type == "VIEW_3D"):
        view = area.spaces[0]
        view.clip_start, view.clip_end = side / 5000, side * 20
        view.overlay.show_floor = view.overlay.show_axis_x = view.overlay.show_axis_y = False
        view.shading.type = "MATERIAL"
        view.shading.use_scene_lights = view.shading.use_scene_world = lit
        view.region_3d.view_location, view.region_3d.view_distance = centre, 1.25 * side
        heading = camera.matrix_world.to_euler().z
        view.region_3d.view_rotation = Vector((math.sin(heading), -math.cos(heading), 0.55)).to_track_quat("Z", "Y")


def set_up_rendering(settings: Settings) -> None:
    """Cycles needs no graphics card, and casts a true shadow across any distance."""
    import _cycles

    scene = bpy.context.scene
    scene.render.engine = "CYCLES"
    scene.render.resolution_x, scene.render.resolution_y = settings["resolution"]
    scene.cycles.samples, scene.cycles.max_bounces = 48 if settings["lit"] else 8, 3
    scene.cycles.use_denoising = settings["lit"] and getattr(_cycles, "with_openimagedenoise", False)
    scene.view_settings.view_transform = "Standard"
    scene.view_settings.exposure = -0.2 if settings["lit"] else 0  # sunlit snow would else clip


def main() -> None:
    settings = json.loads((FOLDER / "settings.json").read_text(encoding="utf-8"))
    imported = import_meshes()
    models = [bpy.data.objects[name] for name in settings.get("models", [])]
    meshes = [item for item in imported if item not in models]
    corners = numpy.array([item.matrix_world @ Vector(corner) for item in meshes for corner in item.bound_box])
    low, high = corners.min(0), corners.max(0)
    side = float((high - low).max())
    scene = bpy.context.scene
    scene.name = settings["title"] or "terrain"
    camera = scene.camera = next(item for item in scene.objects if item.type == "CAMERA")
    camera.data.clip_start, camera.data.clip_end, camera.data.display_size = side / 20000, side * 20, side / 40
    for item in imported:
        if not settings["lit"]:
            stop_glowing(item.data.materials[0])
        elif item in meshes:
            finish_material(item, side)
    add_scatter(models)
    add_sun(settings, high[2] + side / 10)
    add_sky(settings, camera)
    frame_viewports(Vector((low + high) / 2), side, camera, settings["lit"])
    set_up_rendering(settings)
    bpy.data.texts.new("recipe.toml").write(settings["recipe"])
    bpy.ops.wm.save_as_mainfile(filepath=str(FOLDER / "scene.blend"), compress=True)


main()
