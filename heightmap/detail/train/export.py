"""Writes a checkpoint's averaged generator in integers for the Go package, with an example that tests it there.

NAME.weights has, for each layer: its input groups, output groups and dilation as uint16; then for each output group of 16
channels its biases as int32, and its weights as int16 by input group, row, column, pair of inputs, output and input of the pair.
testdata/NAME.example has float32 grids of made-up ground: coarse heights, roughness, four of noise bytes, and the fine heights.
All is little-endian.
"""

import argparse
from pathlib import Path

import numpy as np
import torch
from scipy import ndimage

from networks import NOISES, SHAPES, Convolution, Generator

INPUT_BITS = 10
VALUE_BITS = 8
WEIGHT_BITS = 14
LANES = 16

EXAMPLE_SIDE = 40
EXAMPLE_KIND = (0.5, 0.25, 0.75)


def rounded(values: torch.Tensor, bits: int, kind: str) -> np.ndarray:
    whole = np.rint(values.detach().double().numpy() * 2**bits)
    if abs(whole).max() > np.iinfo(kind).max:
        raise ValueError(f"a weight of {values.abs().max():g} does not fit")
    return np.asarray(whole.astype(kind))


def encoded(layer: Convolution, input_bits: int) -> bytes:
    weights = rounded(layer.weights(), WEIGHT_BITS + VALUE_BITS - input_bits, "<i2")
    bias = rounded(layer.bias, VALUE_BITS + WEIGHT_BITS, "<i4") + np.int32(1 << (WEIGHT_BITS - 1))
    unused = -len(bias) % LANES
    weights, bias = np.pad(weights, ((0, unused), (0, 0), (0, 0), (0, 0))), np.pad(bias, (0, unused))
    output_groups, input_groups = weights.shape[0] // LANES, weights.shape[1] // LANES
    grouped = weights.reshape(output_groups, LANES, input_groups, LANES // 2, 2, 3, 3).transpose(0, 2, 5, 6, 3, 1, 4)
    header = np.array([input_groups, output_groups, layer.dilation], "<u2").tobytes()
    return header + b"".join(b.tobytes() + w.tobytes() for b, w in zip(bias.reshape(-1, LANES), grouped, strict=True))


def example(generator: Generator) -> bytes:
    random = np.random.default_rng(0)

    def waves(blur: float) -> np.ndarray:
        values = ndimage.gaussian_filter(random.normal(size=(EXAMPLE_SIDE, EXAMPLE_SIDE)), blur)
        return np.asarray(values / values.std(), np.float32)

    heights = 3 * waves(4) + waves(1) / 8
    roughness = waves(5) - 5
    noise = random.integers(256, size=(NOISES, EXAMPLE_SIDE, EXAMPLE_SIDE)).astype(np.float32)
    grids = [torch.from_numpy(grid)[None] for grid in (heights[None], roughness[None], (noise - 127.5) / 128)]
    fine = generator(grids[0], grids[1], torch.tensor([EXAMPLE_KIND]), grids[2], quick=False).detach().numpy()
    return b"".join(grid.astype("<f4").tobytes() for grid in (heights, roughness, noise, fine))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("network", choices=SHAPES)
    parser.add_argument("checkpoint", type=Path)
    arguments = parser.parse_args()

    generator = Generator(arguments.network)
    generator.load_state_dict(torch.load(arguments.checkpoint)["averaged"])
    layers = [*(layer for block in zip(generator.inner, generator.outer, strict=True) for layer in block), generator.last]
    package = Path(__file__).resolve().parents[1] / "internal" / "network"
    later = [encoded(layer, VALUE_BITS) for layer in layers if isinstance(layer, Convolution)]
    weights = b"".join([encoded(generator.first, INPUT_BITS), *later])
    (package / f"{arguments.network}.weights").write_bytes(weights)
    (package / "testdata" / f"{arguments.network}.example").write_bytes(example(generator))


if __name__ == "__main__":
    main()
