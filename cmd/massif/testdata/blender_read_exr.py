"""Writes the red channel of each named picture beside it, as float32 rows from the top down."""

import array
import os
import sys

import bpy

for path in sys.argv[sys.argv.index("--") + 1 :]:
    picture = bpy.data.images.load(os.path.abspath(path))
    red, (width, height) = picture.pixels[:][::4], picture.size
    with open(path + ".red", "wb") as out:
        for row in reversed(range(height)):
            out.write(array.array("f", red[row * width : (row + 1) * width]))
