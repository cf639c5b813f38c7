"""Times a network's layers in PyTorch, with the weights that the Go package has, and prints the seconds of its quickest run.

BenchmarkAgainstPyTorch in ../internal/network runs it in turn with the same layers in Go.
"""

import argparse
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from export import INPUT_BITS, LANES, VALUE_BITS, WEIGHT_BITS
from networks import INPUTS, LEAK, SHAPES

OUTPUTS = 4
WARM_UPS = 5


def decoded(data: bytes) -> list[nn.Conv2d]:
    """The layers that export.py encoded."""
    layers: list[nn.Conv2d] = []
    while data:
        input_groups, output_groups, dilation = (int(n) for n in np.frombuffer(data, "<u2", 3))
        group = np.dtype([("bias", "<i4", LANES), ("weights", "<i2", (input_groups, 3, 3, LANES // 2, LANES, 2))])
        groups = np.frombuffer(data, group, output_groups, offset=6)
        data = data[6 + groups.nbytes :]
        outputs = output_groups * LANES if data else OUTPUTS
        weights = groups["weights"].transpose(0, 5, 1, 4, 6, 2, 3).reshape(-1, input_groups * LANES, 3, 3)[:outputs]
        bias = groups["bias"].reshape(-1)[:outputs] - (1 << (WEIGHT_BITS - 1))
        input_bits = VALUE_BITS if layers else INPUT_BITS
        layer = nn.Conv2d(input_groups * LANES, outputs, 3, padding=dilation, dilation=dilation)
        layer.weight = nn.Parameter(torch.tensor(weights / 2 ** (WEIGHT_BITS + VALUE_BITS - input_bits), dtype=torch.float32))
        layer.bias = nn.Parameter(torch.tensor(bias / 2 ** (WEIGHT_BITS + VALUE_BITS), dtype=torch.float32))
        layers.append(layer)
    return layers


class Layers(nn.Module):
    """Generator.layers, with the weights scaled beforehand and no needless copies."""

    def __init__(self, layers: list[nn.Conv2d]) -> None:
        super().__init__()
        self.first, self.last = layers[0], layers[-1]
        self.inner, self.outer = nn.ModuleList(layers[1:-1:2]), nn.ModuleList(layers[2:-1:2])
        self.leaky = nn.LeakyReLU(LEAK, inplace=True)

    def forward(self, values: Tensor) -> Tensor:
        values = self.leaky(self.first(values))
        for inner, outer in zip(self.inner, self.outer, strict=True):
            values = self.leaky(outer(self.leaky(inner(values))).add_(values))
        outputs: Tensor = self.last(values)
        return outputs


def seconds(run: Callable[[], Tensor]) -> float:
    start = time.perf_counter()
    run()
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("network", choices=SHAPES)
    parser.add_argument("--side", type=int, required=True, help="of a block, in samples")
    parser.add_argument("--threads", type=int, default=1, help="and as many blocks in a run")
    parser.add_argument("--runs", type=int, default=50)
    parser.add_argument("--type", choices=["float32", "bfloat16"], default="float32")
    parser.add_argument("--compile", action="store_true", help="with torch.compile, which needs a C++ compiler and runs these slower")
    arguments = parser.parse_args()

    torch.set_num_threads(arguments.threads)
    kind = getattr(torch, arguments.type)
    weights = Path(__file__).resolve().parents[1] / "internal" / "network" / f"{arguments.network}.weights"
    layers = Layers(decoded(weights.read_bytes())).eval()
    for parameter in layers.parameters():
        layout = torch.channels_last if parameter.dim() == 4 else torch.contiguous_format
        parameter.data = parameter.data.to(kind).contiguous(memory_format=layout)
    inputs = torch.randn(arguments.threads, INPUTS, arguments.side, arguments.side, dtype=kind)
    inputs = inputs.contiguous(memory_format=torch.channels_last)
    run = torch.compile(layers, options={"freezing": True}) if arguments.compile else layers
    with torch.inference_mode():
        times = [seconds(lambda: run(inputs)) for _ in range(WARM_UPS + arguments.runs)]
    print(f"{min(times[WARM_UPS:]):.9f}")


if __name__ == "__main__":
    main()
