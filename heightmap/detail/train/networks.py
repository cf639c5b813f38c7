"""The generator, which doubles a grid of heights, and the critic that trains it.

Learning rates are equalized as in Karras et al. 2018. The critic judges patches, as in Isola et al. 2017.
"""

import torch
from torch import Tensor, nn
from torch.nn import functional

from filters import NOTCH, enlarged, filtered, shape_features, trimmed

INPUTS = 16  # nine of shape, three of kind, four of noise
NOISES = 4
LEAK = 0.25  # a power of two, so that it is a shift in integers
RESIDUAL_GAIN = 2.0  # the cells that an output of 1 adds, over the roughness

# The channels of each network, and the dilation of the first layer of each of its residual blocks.
SHAPES = {"broad": (48, (1, 2, 1)), "fine": (32, (1, 1))}


class Convolution(nn.Module):
    def __init__(self, inputs: int, outputs: int, side: int = 3, stride: int = 1, dilation: int = 1, gain: float = 1.37) -> None:
        super().__init__()
        self.unscaled = nn.Parameter(torch.randn(outputs, inputs, side, side).contiguous(memory_format=torch.channels_last))
        self.bias = nn.Parameter(torch.zeros(outputs))
        self.scale = gain / (inputs * side * side) ** 0.5
        self.stride, self.dilation, self.padding = stride, dilation, dilation * ((side - 1) // 2)

    def weights(self) -> Tensor:
        return self.unscaled * float(self.scale)

    def forward(self, values: Tensor) -> Tensor:
        return functional.conv2d(values, self.weights(), self.bias, self.stride, self.padding, self.dilation)


def leaky(values: Tensor) -> Tensor:
    return functional.leaky_relu(values, LEAK)


def with_kind(features: Tensor, kind: Tensor, *more: Tensor) -> Tensor:
    planes = kind[:, :, None, None].expand(-1, -1, *features.shape[-2:])
    return torch.cat([features, planes, *more], 1).contiguous(memory_format=torch.channels_last)


class Generator(nn.Module):
    """All its layers work on the coarse grid. The last gives the four fine samples of each coarse one."""

    def __init__(self, name: str) -> None:
        super().__init__()
        channels, dilations = SHAPES[name]
        self.first = Convolution(INPUTS, channels)
        self.inner = nn.ModuleList(Convolution(channels, channels, dilation=dilation) for dilation in dilations)
        self.outer = nn.ModuleList(Convolution(channels, channels, gain=0.7) for _ in dilations)
        self.last = Convolution(channels, 4, gain=0.3)

    def layers(self, values: Tensor) -> Tensor:
        values = leaky(self.first(values))
        for inner, outer in zip(self.inner, self.outer, strict=True):
            values = leaky(values + outer(leaky(inner(values))))
        outputs: Tensor = self.last(values)
        return outputs

    def forward(self, coarse: Tensor, roughness: Tensor, kind: Tensor, noise: Tensor, quick: bool = True) -> Tensor:
        """The finer heights, from 7 of their samples in from the coarse grid's corner. Noise is within ±1."""
        inputs = with_kind(shape_features(coarse, roughness), kind, 2 * trimmed(noise, 1))
        with torch.autocast("cpu", torch.bfloat16, enabled=quick):
            outputs = self.layers(inputs)
        residual = functional.pixel_shuffle(outputs.float() * RESIDUAL_GAIN * trimmed(roughness, 1).exp2(), 2)
        return filtered(enlarged(coarse) + residual[..., 2:-4, 2:-4], NOTCH)


class Critic(nn.Module):
    """Says how much like a survey each part of a patch is, after each of three stages that see ever further."""

    def __init__(self) -> None:
        super().__init__()
        channels = [INPUTS - NOISES, 32, 64, 96]
        self.halvings = nn.ModuleList(Convolution(a, b, side=4, stride=2) for a, b in zip(channels, channels[1:], strict=False))
        self.mixes = nn.ModuleList(Convolution(n, n) for n in channels[1:])
        self.heads = nn.ModuleList(Convolution(n, 1, side=1, gain=1) for n in channels[1:])

    def forward(self, values: Tensor) -> tuple[list[Tensor], list[Tensor]]:
        """Each stage's verdicts, and the mean of each of its features over a patch."""
        verdicts, means = [], []
        with torch.autocast("cpu", torch.bfloat16):
            for halving, mix, head in zip(self.halvings, self.mixes, self.heads, strict=True):
                values = leaky(mix(leaky(halving(values))))
                verdicts.append(head(values).float())
                means.append(values.mean((2, 3)).float())
        return verdicts, means
