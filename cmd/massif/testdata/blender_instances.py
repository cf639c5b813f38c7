import json
import math
import sys

import bpy

bpy.ops.wm.open_mainfile(filepath=sys.argv[-1])
found = []
for instance in bpy.context.evaluated_depsgraph_get().object_instances:
    if instance.is_instance:
        place, turn, scale = instance.matrix_world.decompose()
        values = [place.x, place.z, -place.y, math.degrees(turn.to_euler().z), scale.z]
        found.append({"Kind": instance.object.name.split()[0], "Values": values})
print("INSTANCES", json.dumps(found))
