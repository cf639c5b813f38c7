"""Reads the lidar surveys, and cuts training patches from turned and scaled copies of them."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import tifffile
import torch
from scipy import ndimage
from torch import Tensor

from filters import HALF_BAND, LEAST_BEND, NOTCH, ROUGHNESS_BLUR

ALPINE, SOIL, DRY = (0.0, 0.0), (1.0, 0.0), (0.0, 1.0)  # as the networks' two style channels

COARSE_SIDE = 40  # samples along what a network is given
FINE_SIDE = 64  # and along what it makes of that
FINE_START = 7  # the fine samples from the corner of the first to that of the second
NEXT_START = 13  # and from there to the corner of the middle part, which is doubled next

COPIES = 14  # of each survey
MOST_SHRINK = 1.35  # how much wider a copy's cells may be than the finest that are asked for
MOST_BLUR = 0.9  # coarse cells; elevation files are often softer than their cells allow
BLUR_MARGIN = 8  # fine samples
BORDER = 208  # samples of made-up ground around a copy, so that patches can reach its edge

Box = tuple[float, float, float, float]  # west, north, east and south, as shares of a survey's sides


class Survey(NamedTuple):
    name: str
    style: tuple[float, float]
    broad_share: float  # how often each network trains on it
    fine_share: float
    left_out: tuple[Box, ...] = ()  # what people have built


# tirol_kot is in neither network's training, so that it can judge them.
SURVEYS = (
    Survey("tirol_alr", ALPINE, 4, 1),
    Survey("tirol_gar", ALPINE, 3.5, 1.5),
    Survey("tirol_hit", ALPINE, 4, 1),
    Survey("tirol_mal", ALPINE, 4, 1, ((0.32, 0.22, 0.48, 0.47),)),
    Survey("tirol_wog", ALPINE, 3.5, 0.5),
    Survey("trentino", ALPINE, 2.5, 8),
    Survey("pozo", DRY, 3, 1.5),
    Survey("saba", DRY, 2.5, 1, ((0.0, 0.55, 1.0, 1.0), (0.55, 0.0, 1.0, 1.0))),
    Survey("carrizo", DRY, 0.7, 1.5),
    Survey("gabilan", SOIL, 1.5, 2.5),
    Survey("oso", SOIL, 1.5, 1, ((0.62, 0.2, 1.0, 0.75),)),
    Survey("quebec", SOIL, 1.2, 1.2),
)


class Layer(NamedTuple):
    """A survey at one cell size."""

    heights: np.ndarray  # in cells
    roughness: np.ndarray
    surveyed: np.ndarray  # false where the heights are made up


class Copy(NamedTuple):
    layers: list[Layer]  # the finest first
    cell: float  # of the finest, in metres
    centres: np.ndarray  # the rows and columns that patches may be cut around


class Doubling(NamedTuple):
    """What one doubling of a batch is told, and what it should resemble."""

    coarse_roughness: Tensor
    kind: Tensor  # the scale and the style: three numbers for each patch
    heights: Tensor
    roughness: Tensor
    surveyed: Tensor


def smoothed(values: np.ndarray, taps: np.ndarray) -> np.ndarray:
    return np.asarray(ndimage.correlate1d(ndimage.correlate1d(values, taps, 0, mode="nearest"), taps, 1, mode="nearest"))


def without_voids(heights: np.ndarray, surveyed: np.ndarray) -> np.ndarray:
    """Voids take the nearest height, ever more blurred the further they lie from it."""
    distance, nearest = ndimage.distance_transform_edt(~surveyed, return_indices=True)
    filled = heights[tuple(nearest)]
    for blur in (1, 3, 9):
        filled = filled + np.clip(distance / (2 * blur), 0, 1) * (ndimage.gaussian_filter(filled, blur) - filled)
    return np.asarray(filled)


def layer_of(heights: np.ndarray, surveyed: np.ndarray) -> Layer:
    heights = smoothed(heights, NOTCH)
    bend = smoothed(abs(ndimage.laplace(heights)) / 4, np.array([1, 2, 1]) / 4)
    weight = surveyed + np.float32(1e-3)
    total = ndimage.gaussian_filter(weight * np.log2(bend + LEAST_BEND).astype(np.float32), ROUGHNESS_BLUR, truncate=3)
    roughness = total / ndimage.gaussian_filter(weight, ROUGHNESS_BLUR, truncate=3)
    return Layer(heights.astype(np.float32), roughness, surveyed)


def read(path: Path, left_out: tuple[Box, ...] = ()) -> tuple[np.ndarray, np.ndarray, float]:
    """A survey's heights in metres, which of them may be learned from, and its cell size."""
    with tifffile.TiffFile(path) as file:
        heights = file.asarray().astype(float)
        cell = float(file.pages.first.tags["ModelPixelScaleTag"].value[0])
    surveyed = heights > -9000
    heights = without_voids(heights, surveyed)
    rows, columns = heights.shape
    for west, north, east, south in left_out:
        surveyed[int(north * rows) : int(south * rows), int(west * columns) : int(east * columns)] = False
    return heights, ndimage.binary_erosion(surveyed, iterations=3), cell


def copies_of(path: Path, survey: Survey, finest_cell: float, doublings: int, random: np.random.Generator) -> list[Copy]:
    """Turned to every angle, so that the networks learn no grid."""
    heights, surveyed, cell = read(path, survey.left_out)
    least_step = max(1.0, finest_cell / cell)
    heights = ndimage.gaussian_filter(heights, 0.4 * np.sqrt(least_step**2 - 1))
    spline = ndimage.spline_filter(heights, mode="nearest")
    copies = []
    for turn in range(COPIES):
        angle, step = np.pi / 2 * (turn + random.random()) / COPIES, least_step * MOST_SHRINK ** random.random()
        matrix = step * np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
        shape = (abs(np.linalg.inv(matrix)) @ heights.shape).astype(int) + 2 * (BORDER >> (3 - doublings))
        offset = np.array(heights.shape) / 2 - matrix @ (shape / 2)
        turned = ndimage.affine_transform(spline, matrix, offset, tuple(shape), mode="nearest", prefilter=False)
        known = ndimage.affine_transform(surveyed, matrix, offset, tuple(shape), order=0)
        turned = (turned - turned[known].mean()) / (step * cell)
        centres = np.argwhere(known[::4, ::4]) * 4
        layers = []
        for _ in range(doublings):
            layers.append(layer_of(turned, known))
            turned, known = smoothed(turned, HALF_BAND)[::2, ::2] / 2, ndimage.binary_erosion(known[::2, ::2])
        copies.append(Copy(layers, step * cell, centres))
    return copies


class Patches:
    """An endless supply of batches, each for a chain of doublings."""

    def __init__(self, folder: Path, broad: bool, doublings: int, random: np.random.Generator) -> None:
        self.broad, self.random = broad, random
        finest_cell = 3.0 if broad else 1.2
        self.copies = [copies_of(folder / f"{survey.name}.tif", survey, finest_cell, doublings, random) for survey in SURVEYS]
        shares = np.array([survey.broad_share if broad else survey.fine_share for survey in SURVEYS])
        self.shares = shares / shares.sum()

    def batch(self, size: int) -> tuple[Tensor, list[Doubling]]:
        """The coarsest heights, and each doubling from there."""
        starts, chains = zip(*(self.chain() for _ in range(size)), strict=True)
        doublings = [Doubling(*map(torch.stack, zip(*same, strict=True))) for same in zip(*chains, strict=True)]
        return torch.stack(starts), doublings

    def chain(self) -> tuple[Tensor, list[Doubling]]:
        index = self.random.choice(len(SURVEYS), p=self.shares)
        copy = self.copies[index][self.random.integers(COPIES)]
        turns, mirrored = int(self.random.integers(4)), self.random.random() < 0.5
        doublings = len(copy.layers)
        centre = copy.centres[self.random.integers(len(copy.centres))] >> doublings

        def cut(values: np.ndarray, level: int, reach: int = COARSE_SIDE) -> np.ndarray:
            """A square with a middle sample, which turning leaves in place."""
            row, column = centre << (doublings - level)
            square = np.rot90(values[row - reach : row + reach + 1, column - reach : column + reach + 1], turns)
            return square.T if mirrored else square

        def tensor(values: np.ndarray) -> Tensor:
            return torch.from_numpy(values.astype(np.float32))[None]

        blur = 2 * MOST_BLUR * max(0.0, self.random.uniform(-0.4, 1))
        coarsest = cut(copy.layers[-1].heights, doublings - 1, COARSE_SIDE + BLUR_MARGIN)
        datum = coarsest.mean()
        start = smoothed(ndimage.gaussian_filter(coarsest - datum, blur), HALF_BAND)[BLUR_MARGIN::2, BLUR_MARGIN::2] / 2
        chain = []
        for level in reversed(range(doublings)):
            heights, roughness, surveyed = (cut(values, level) for values in copy.layers[level])
            fine = np.s_[FINE_START : FINE_START + FINE_SIDE, FINE_START : FINE_START + FINE_SIDE]
            scale = np.log2(copy.cell * 2**level / 10) / 2 if self.broad else 0.0
            chain.append(
                Doubling(
                    coarse_roughness=tensor(roughness[: 2 * COARSE_SIDE : 2, : 2 * COARSE_SIDE : 2]),
                    kind=torch.tensor([scale, *SURVEYS[index].style], dtype=torch.float32),
                    heights=tensor(heights[fine] - datum),
                    roughness=tensor(roughness[fine]),
                    surveyed=tensor(surveyed[fine]),
                )
            )
            datum = 2 * datum
        return tensor(start[:COARSE_SIDE, :COARSE_SIDE]), chain
