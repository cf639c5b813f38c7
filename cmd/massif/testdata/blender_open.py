"""Opens each named .blend, renders it beside itself with a clear sky, and prints what it holds as JSON."""

import json
import sys

import bpy


def describe(path: str) -> dict:
    bpy.ops.wm.open_mainfile(filepath=path)
    scene = bpy.context.scene
    views = [area.spaces[0] for screen in bpy.data.screens for area in screen.areas if area.type == "VIEW_3D"]
    shaders = {item.name: node for item in bpy.data.materials if item.node_tree for node in item.node_tree.nodes if node.type == "BSDF_PRINCIPLED"}
    scene.render.filepath, scene.render.film_transparent, scene.cycles.samples = path + ".png", True, 8
    bpy.ops.render.render(write_still=True)
    return {
        "Title": scene.name,
        "Width": scene.objects["terrain"].dimensions.x,
        "Clip": min(view.clip_end for view in views),
        "InColour": all(view.shading.type == "MATERIAL" for view in views),
        "ViewTransform": scene.view_settings.view_transform,
        "Packed": all(picture.packed_file for picture in bpy.data.images if picture.type != "RENDER_RESULT"),
        "Bumpy": "terrain" in shaders and all(shaders["terrain"].inputs[name].is_linked for name in ("Normal", "Roughness")),
        "Glossy": "water" in shaders and shaders["water"].inputs["Roughness"].default_value < 0.1,
    }


print("OPENED", json.dumps([describe(path) for path in sys.argv[sys.argv.index("--") + 1 :]]))
