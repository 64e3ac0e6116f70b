"""Fine-tuning. A step depends only on the seed and its number, so a run can stop and resume."""

import io
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from pathlib import Path
from random import Random
from typing import TypeVar

import torch
from torch import Tensor, nn

from clanmor.encoder.pieces import Splitter
from clanmor.errors import ClanmorError
from clanmor.stages import Words
from clanmor.storage.files import write_atomically
from recipes.encoder.losses import Inventory, Placed, parsing_loss, tagging_loss
from recipes.encoder.material import Choices, Material, Parse
from recipes.encoder.network import Encoder, Heads
from recipes.encoder.pretrained import Pretrained

ROWS, ROW_LENGTH = 4, 128
"""A batch. Utterances are packed into its rows, so that no work goes on padding."""
ENCODER_RATE, HEAD_RATE = 2.5e-4, 1.5e-3
WARM_UP_STEPS = 100
DECAYING_SHARE = 0.45
STEPS_BETWEEN_CHECKPOINTS = 100
_LOOK_AHEAD = 40

Row = list[Words]
Label = TypeVar("Label", Choices, Parse)


class Model(nn.Module):
    def __init__(self, pretrained: Pretrained, material: Material) -> None:
        super().__init__()
        self.vocabulary = pretrained.vocabulary
        self.splitter = Splitter(pretrained.vocabulary)
        schemes = sorted({c.scheme for labels in material.values() for c in labels.choices})
        self.inventories = {scheme: Inventory(material, scheme) for scheme in schemes}
        self.encoder = Encoder(pretrained)
        width = self.encoder.pieces.shape[1]
        self.heads = nn.ModuleDict(
            {
                s: Heads(width, len(i.traits), len(i.labels) or 1)
                for s, i in self.inventories.items()
            }
        )

    def encode(self, rows: Sequence[Row]) -> tuple[Tensor, list[tuple[Words, Placed]]]:
        inputs = torch.zeros(4, len(rows) * ROW_LENGTH, dtype=torch.long)
        placed: list[tuple[Words, Placed]] = []
        for number, row in enumerate(rows):
            start = number * ROW_LENGTH
            for words in row:
                pieces = self.splitter.split(words)
                placed.append((words, Placed(pieces, start)))
                size = len(pieces.ids)
                columns = [pieces.ids, pieces.shapes, list(range(size)), [len(placed)] * size]
                inputs[:, start : start + size] = torch.tensor(columns)
                start += size
        return self.encoder(*inputs.view(4, len(rows), ROW_LENGTH)), placed

    def losses(self, rows: Sequence[Row], material: Material, random: Random) -> dict[str, Tensor]:
        states, placed = self.encode(rows)
        losses = {}
        for scheme, inventory in self.inventories.items():
            given = self.heads[scheme], inventory, states
            choices = [
                (p, c) for w, p in placed for c in _one_of(material[w].choices, scheme, random)
            ]
            parses = [
                (p, t) for w, p in placed for t in _one_of(material[w].parses, scheme, random)
            ]
            losses[f"{scheme} tags"] = tagging_loss(*given, choices)
            losses[f"{scheme} trees"] = parsing_loss(*given, parses, random)
        return losses


def train(
    pretrained: Pretrained,
    material: Material,
    steps: int,
    seed: int,
    checkpoint: Path,
    say: Callable[[str], None],
) -> Model:
    torch.manual_seed(seed)
    torch.set_flush_denormal(True)
    model = Model(pretrained, material)
    optimizer = _optimizer(model)
    done = _resume(checkpoint, model, optimizer)
    remaining = islice(batches(material, model.splitter, seed), done, steps)
    totals: Counter[str] = Counter()
    started = time.monotonic()
    for step, rows in enumerate(remaining, done + 1):
        torch.manual_seed(seed + step)
        share = min(1, step / WARM_UP_STEPS, (steps + 1 - step) / (DECAYING_SHARE * steps))
        for group, rate in zip(optimizer.param_groups, (ENCODER_RATE, HEAD_RATE), strict=True):
            group["lr"] = rate * share
        losses = model.losses(rows, material, Random(f"{seed} {step}"))
        optimizer.zero_grad()
        (torch.stack(list(losses.values())).sum() / (ROWS * ROW_LENGTH)).backward()
        nn.utils.clip_grad_norm_(model.parameters(), 1.0, foreach=True)
        optimizer.step()
        totals.update({name: round(loss.item()) for name, loss in losses.items()})
        if step % STEPS_BETWEEN_CHECKPOINTS == 0 or step == steps:
            _save(checkpoint, model, optimizer, step)
            left = (time.monotonic() - started) / (step - done) * (steps - step) / 60
            losses_seen = ", ".join(f"{name} {total}" for name, total in totals.items())
            say(f"Step {step} of {steps}, {left:.0f} minutes left. Loss: {losses_seen}")
            totals.clear()
    return model.eval()


def _optimizer(model: Model) -> torch.optim.Optimizer:
    pretrained = [p for p in model.encoder.layers.parameters() if p.requires_grad]
    new = [model.encoder.shapes, *model.heads.parameters()]
    groups = [{"params": pretrained}, {"params": new}]
    return torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.01, fused=True)


def batches(material: Material, splitter: Splitter, seed: int) -> Iterator[list[Row]]:
    sizes = {words: len(splitter.split(words).ids) for words in material}
    stream = (w for n in count() for w in material.epoch(n, seed) if sizes[w] <= ROW_LENGTH)
    waiting: list[Words] = []
    while True:
        rows: list[Row] = []
        for _ in range(ROWS):
            waiting += islice(stream, _LOOK_AHEAD - len(waiting))
            room = ROW_LENGTH
            row: Row = []
            passed_over: list[Words] = []
            for words in waiting:
                fits = sizes[words] <= room
                (row if fits else passed_over).append(words)
                room -= sizes[words] * fits
            rows.append(row)
            waiting = passed_over
        yield rows


def _one_of(labels: Counter[Label], scheme: str, random: Random) -> list[Label]:
    """One of an utterance's labellings in a scheme, if it has any; a rough one only at need."""
    found = [label for label in labels if label.scheme == scheme]
    found = [label for label in found if not label.rough] or found
    return random.choices(found, [labels[label] for label in found]) if found else []


def _save(path: Path, model: Model, optimizer: torch.optim.Optimizer, step: int) -> None:
    state = {"model": model.state_dict(), "optimizer": optimizer.state_dict(), "step": step}
    torch.save(state | {"names": _names(model)}, buffer := io.BytesIO())
    write_atomically(path, buffer.getvalue())


def _resume(path: Path, model: Model, optimizer: torch.optim.Optimizer) -> int:
    if not path.exists():
        return 0
    state = torch.load(path, weights_only=True)
    if state["names"] != _names(model):
        cause = "this checkpoint was made from other gold, or with another grammar."
        raise ClanmorError(cause, path, remedy="Delete it to start afresh.")
    model.load_state_dict(state["model"])
    optimizer.load_state_dict(state["optimizer"])
    return int(state["step"])


def _names(model: Model) -> dict[str, list[list[str]]]:
    return {scheme: [found.traits, found.labels] for scheme, found in model.inventories.items()}
