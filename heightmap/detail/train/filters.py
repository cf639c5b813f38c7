"""The fixed filters and features around the networks. The Go package has the same ones.

Heights are tensors of (patch, 1, row, column), counted in the cells of their own grid.
No filter pads its input, so each result is smaller than what it is given.
"""

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

# The weights of six samples for the point midway between the middle two.
MIDWAY = np.array([3, -25, 150, 150, -25, 3]) / 256
# Removes what alternates from one sample to the next, which would show as a weave, and little else.
NOTCH = np.array([1, -6, 15, 44, 15, -6, 1]) / 64
# Smooths a grid before every second sample is dropped.
HALF_BAND = np.array([-1, 0, 9, 16, 9, 0, -1]) / 32

# Bends under this many cells are lost in a survey's own noise.
LEAST_BEND = 0.002
# The samples over which roughness is averaged, as the deviation of a Gaussian.
ROUGHNESS_BLUR = 6.0
# The base-2 logarithm of a mountainside's usual roughness.
USUAL_ROUGHNESS = -5.0
# Slopes well under this rise over run have no direction to speak of.
LEVEL_SLOPE = 0.2
# Brings a bend, over the roughness around it, to about 1.
BEND_GAIN = 0.2


def banded(taps: np.ndarray, length: int, stride: int = 1) -> Tensor:
    """The matrix that filters a line of samples. On patches this small it is quicker than a convolution."""
    matrix = np.zeros(((length - len(taps)) // stride + 1, length), np.float32)
    for row in range(len(matrix)):
        matrix[row, row * stride : row * stride + len(taps)] = taps
    return torch.from_numpy(matrix)


def filtered(heights: Tensor, taps: np.ndarray, stride: int = 1) -> Tensor:
    rows, columns = heights.shape[-2:]
    return banded(taps, rows, stride) @ heights @ banded(taps, columns, stride).T


def enlarged(heights: Tensor) -> Tensor:
    """Twice as many samples, in the finer grid's cells. The first lies on the third of those given."""

    def doubling(length: int) -> Tensor:
        in_place = banded(np.array([0, 0, 1, 0, 0, 0]), length)
        return torch.stack([in_place, banded(MIDWAY, length)], 1).flatten(0, 1)

    rows, columns = heights.shape[-2:]
    return 2 * doubling(rows) @ heights @ doubling(columns).T


def trimmed(values: Tensor, margin: int) -> Tensor:
    return values[..., margin:-margin, margin:-margin]


def eased(values: Tensor) -> Tensor:
    """Nearly itself close to 0, and its square root far from it."""
    return values / (1 + values.abs()).sqrt()


def shape_features(heights: Tensor, roughness: Tensor) -> Tensor:
    """Nine channels that describe the ground, without its outermost samples. Roughness is a base-2 logarithm."""
    middle, roughness = trimmed(heights, 1), trimmed(roughness, 1)
    west, east = heights[..., 1:-1, :-2], heights[..., 1:-1, 2:]
    north, south = heights[..., :-2, 1:-1], heights[..., 2:, 1:-1]
    corners = (heights[..., 2:, 2:] - heights[..., 2:, :-2]) - (heights[..., :-2, 2:] - heights[..., :-2, :-2])
    rise_east, rise_south = (east - west) / 2, (south - north) / 2
    slope = (rise_east**2 + rise_south**2 + 1e-8).sqrt()
    up_east, up_south = rise_east / (slope + LEVEL_SLOPE), rise_south / (slope + LEVEL_SLOPE)

    gain = BEND_GAIN / roughness.exp2()
    bend_east, bend_south = gain * (west + east - 2 * middle), gain * (north + south - 2 * middle)
    twist = gain * corners / 4
    along = bend_east * up_east**2 + 2 * twist * up_east * up_south + bend_south * up_south**2
    across = bend_east * up_south**2 - 2 * twist * up_east * up_south + bend_south * up_east**2
    bends = eased(torch.cat([bend_east, bend_south, 2 * twist, along, across], 1))
    return torch.cat([2 * up_east, 2 * up_south, 3 * eased(slope) - 1.5, bends, roughness - USUAL_ROUGHNESS], 1)


def roughness_of(heights: Tensor) -> Tensor:
    """The mean base-2 logarithm of how far samples stand from their neighbours, for each block of 15 by 15."""
    around = heights[..., 1:-1, :-2] + heights[..., 1:-1, 2:] + heights[..., :-2, 1:-1] + heights[..., 2:, 1:-1]
    bend = filtered((trimmed(heights, 1) - around / 4).abs(), np.array([1, 2, 1]) / 4)
    return functional.avg_pool2d((bend + LEAST_BEND).log2(), 15)
