"""Trains one of the two networks against its critic. It carries on from its checkpoint, if there is one.

Put the surveys that surveys.py names in a folder as float GeoTIFFs, and install PyTorch, SciPy, tifffile and imagecodecs. Then:

    python train.py broad SURVEYS broad.pt --steps 29000 && python export.py broad broad.pt
    python train.py fine SURVEYS fine.pt --steps 9000 && python export.py fine fine.pt

That takes about an hour and a half on one core that has bfloat16 arithmetic. It gives similar weights, not the same: the shipped ones
were trained for that many steps, but in stages, with other learning rates and weights of the losses at first.
New weights change every detailed height, so they cannot replace released ones.
"""

import argparse
import copy
import time
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from filters import enlarged, filtered, roughness_of, shape_features, trimmed
from networks import NOISES, SHAPES, Critic, Generator, with_kind
from surveys import COARSE_SIDE, NEXT_START, Doubling, Patches

PATCHES = 5  # in a batch, at each doubling
LEARNING_RATES = (0.003, 0.012)  # of the generator, and of the critic, which must keep ahead of it
LAST_RATE = 0.1  # the share of them that is left at the end
AVERAGING = 0.997  # of the generator's weights, at each step
SAVE_EVERY = 250  # steps

# The critic's gradient on surveys is kept small (R1, Mescheder et al. 2018), on every few steps only.
PENALTY_EVERY = 8
PENALTY_WEIGHT = 0.15

# What counts as grain: forms that this filter takes out, up to so many times the roughness.
GRAIN_BLUR = np.array([1, 6, 15, 20, 15, 6, 1]) / 64
BOLDEST_GRAIN = 4.0

# What the generator is asked for besides fooling the critic, and how strongly.
FEATURE_WEIGHT = 1.5  # the critic's features, as in the survey
ROUGHNESS_WEIGHT = 0.6  # the roughness that it was told
FIDELITY_WEIGHT = 0.15  # the survey itself, where that can be foreseen
DRIFT_WEIGHT = 0.5  # no change to the broad shape


def without_grain(heights: Tensor, roughness: Tensor) -> Tensor:
    """The middle of each patch. Most lose their faint forms and keep their bold ones, like the ground that processes make."""
    middle = np.s_[..., NEXT_START : NEXT_START + COARSE_SIDE, NEXT_START : NEXT_START + COARSE_SIDE]

    def blurred(values: Tensor) -> Tensor:
        reach = len(GRAIN_BLUR) // 2
        return functional.pad(filtered(values, GRAIN_BLUR), (reach,) * 4)

    forms = heights - blurred(heights)
    boldness = blurred(forms.abs().detach()) / roughness.exp2()
    least_kept = (BOLDEST_GRAIN * (1.4 * torch.rand(len(heights), 1, 1, 1) - 0.4)).clamp(min=0)
    return (heights - forms * least_kept**4 / (least_kept**4 + boldness**4 + 1e-9))[middle]


def grow(generator: Generator, coarse: Tensor, doublings: list[Doubling]) -> tuple[Tensor, Tensor]:
    """Each doubling is given the last one's result, as it is in use. Returns all results, and what each added."""
    results, additions = [], []
    for doubling in doublings:
        noise = 2 * torch.rand(len(coarse), NOISES, COARSE_SIDE, COARSE_SIDE) - 1
        fine = generator(coarse, doubling.coarse_roughness, doubling.kind, noise)
        additions.append(fine - trimmed(enlarged(coarse), 3))
        results.append(fine)
        coarse = without_grain(fine, doubling.roughness)
    return torch.cat(results), torch.cat(additions)


def shown_to_critic(heights: Tensor, truth: Doubling) -> Tensor:
    """Made-up ground is blank, so that nothing is learned from it."""
    return with_kind(shape_features(heights, truth.roughness) * trimmed(truth.surveyed, 1), truth.kind)


def guidance(made: Tensor, added: Tensor, truth: Doubling) -> Tensor:
    per_roughness = truth.surveyed / truth.roughness.exp2()
    fidelity = ((made - truth.heights) * per_roughness)[:PATCHES].abs().mean()
    drift = filtered(filtered(added * per_roughness, GRAIN_BLUR, 4), GRAIN_BLUR)[PATCHES:].abs().mean()
    all_surveyed = -functional.max_pool2d(-trimmed(truth.surveyed, 2), 15)
    roughness = ((roughness_of(made) - roughness_of(truth.heights)).abs() * all_surveyed).mean()
    return FIDELITY_WEIGHT * fidelity + DRIFT_WEIGHT * drift + ROUGHNESS_WEIGHT * roughness


def mean_of(losses: list[Tensor]) -> Tensor:
    return torch.stack([loss.mean() for loss in losses]).mean()


class Training:
    def __init__(self, name: str) -> None:
        self.generator, self.critic = Generator(name), Critic()
        self.averaged = copy.deepcopy(self.generator).requires_grad_(False)
        self.optimizers = [torch.optim.Adam(net.parameters(), betas=(0.0, 0.99), fused=True) for net in (self.generator, self.critic)]
        self.steps = 0

    def step(self, coarse: Tensor, doublings: list[Doubling], pace: float) -> list[float]:
        """Both networks learn from one pass. Returns the critic's loss, and the generator's three."""
        truth = Doubling(*map(torch.cat, zip(*doublings, strict=True)))
        made, added = grow(self.generator, coarse, doublings)
        penalized = self.steps % PENALTY_EVERY == 0
        surveys = shown_to_critic(truth.heights, truth).requires_grad_(penalized)
        on_surveys, survey_means = self.critic(surveys)
        on_made, made_means = self.critic(shown_to_critic(made, truth))

        leads = [survey - ours for survey, ours in zip(on_surveys, on_made, strict=True)]
        critic_loss = mean_of([functional.softplus(-lead) for lead in leads])
        reported = critic_loss.item()
        if penalized:
            (gradient,) = torch.autograd.grad(mean_of(on_surveys) * len(surveys), surveys, create_graph=True)
            critic_loss = critic_loss + PENALTY_EVERY * PENALTY_WEIGHT * gradient.square().sum((1, 2, 3)).mean()
        fooling = mean_of([functional.softplus(lead) for lead in leads])
        features = FEATURE_WEIGHT * mean_of([(ours - theirs.detach()).abs() for ours, theirs in zip(made_means, survey_means, strict=True)])
        guided = guidance(made, added, truth)

        critic_loss.backward(inputs=list(self.critic.parameters()), retain_graph=True)
        (fooling + features + guided).backward(inputs=list(self.generator.parameters()))
        for optimizer, rate in zip(self.optimizers, LEARNING_RATES, strict=True):
            optimizer.param_groups[0]["lr"] = rate * pace
            optimizer.step()
            optimizer.zero_grad()
        self.steps += 1
        for averaged, latest in zip(self.averaged.parameters(), self.generator.parameters(), strict=True):
            averaged.lerp_(latest.detach(), max(1 - AVERAGING, 10 / (10 + self.steps)))
        return [reported, fooling.item(), features.item(), guided.item()]

    def parts(self) -> dict[str, torch.nn.Module | torch.optim.Optimizer]:
        networks = {"generator": self.generator, "averaged": self.averaged, "critic": self.critic}
        return {**networks, "generator's optimizer": self.optimizers[0], "critic's optimizer": self.optimizers[1]}

    def save(self, path: Path) -> None:
        unfinished = path.with_suffix(".part")
        torch.save({"steps": self.steps, **{name: part.state_dict() for name, part in self.parts().items()}}, unfinished)
        unfinished.replace(path)

    def load(self, path: Path) -> None:
        saved = torch.load(path)
        self.steps = saved["steps"]
        for name, part in self.parts().items():
            part.load_state_dict(saved[name])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", choices=SHAPES)
    parser.add_argument("surveys", type=Path, help="the folder of the lidar surveys")
    parser.add_argument("checkpoint", type=Path)
    parser.add_argument("--steps", type=int, required=True)
    arguments = parser.parse_args()

    torch.manual_seed(0)
    training = Training(arguments.network)
    if arguments.checkpoint.exists():
        training.load(arguments.checkpoint)
    broad = arguments.network == "broad"
    patches = Patches(arguments.surveys, broad, 3 if broad else 2, np.random.default_rng(training.steps))
    losses, started = [], time.monotonic()
    while training.steps < arguments.steps:
        pace = np.interp(training.steps / arguments.steps, (0.4, 1), (1, LAST_RATE))
        losses.append(training.step(*patches.batch(PATCHES), float(pace)))
        if training.steps % SAVE_EVERY == 0 or training.steps == arguments.steps:
            training.save(arguments.checkpoint)
            print(f"step {training.steps}, {time.monotonic() - started:.0f} s, losses {np.mean(losses, 0).round(3)}", flush=True)
            losses = []


if __name__ == "__main__":
    main()
