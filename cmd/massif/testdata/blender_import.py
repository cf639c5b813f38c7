"""Imports each named .glb into one scene and prints what arrived as JSON."""

import json
import sys

import bpy
import numpy
from bpy_extras.object_utils import world_to_camera_view

numpy.bool = bool  # Blender 3.4's importer needs the old alias
bpy.ops.wm.read_factory_settings(use_empty=True)
for path in sys.argv[sys.argv.index("--") + 1 :]:
    bpy.ops.import_scene.gltf(filepath=path)
scene = bpy.context.scene
scene.render.resolution_x, scene.render.resolution_y = 1280, 720
cameras = [item for item in scene.objects if item.type == "CAMERA"]


def describe(item: bpy.types.Object) -> dict:
    points = [item.matrix_world @ vertex.co for vertex in item.data.vertices]
    views = [world_to_camera_view(scene, camera, point) for camera in cameras for point in points]
    nodes = {node.type for material in item.data.materials for node in material.node_tree.nodes}
    return {
        "Name": item.name,
        "Triangles": len(item.data.polygons),
        "Coloured": bool(nodes & {"VERTEX_COLOR", "TEX_IMAGE"}),
        "Repaired": item.data.validate(),
        "Reach": max(point.length for point in points),
        "Framed": len(cameras) == 1 and all(0 < v.x < 1 and 0 < v.y < 1 and 0 < v.z < 1000 for v in views),
    }


print("IMPORTED", json.dumps([describe(item) for item in scene.objects if item.type == "MESH"]))
