"""The native parser: a beam search for heads, then a labeller. Its trees are always well formed."""

import re
from collections.abc import Iterator, Sequence
from os import PathLike

import numpy as np

from clanmor.arrays import Array, row_slices, runs
from clanmor.bulk import records
from clanmor.parser.native import labels as native_labels
from clanmor.parser.native import search as native_search
from clanmor.parser.native.head_scorer import MEASURES as ARC_MEASURES
from clanmor.parser.native.head_scorer import ROLES as ARC_ROLES
from clanmor.parser.native.head_scorer import (
    SPAN,
    TABLE_BITS,
    HeadScorer,
    Hints,
)
from clanmor.parser.native.labels import AS_ROOT, ON_WALL, Labeller
from clanmor.parser.native.projectivity import LIFTED, deprojectivise
from clanmor.parser.native.search import Chart, search
from clanmor.parser.native.templates import Templates, is_template
from clanmor.parser.native.tokens import GROUPS, MARK, NOWHERE, TERMINATOR, WORD, Tagset, Tokens
from clanmor.stages import Items, Lines, Tree
from clanmor.storage.modelfile import ModelFile, load_model, save_model

FORMAT = 1
MAX_TEMPLATES = 250
"""With weights of at most 127, so many cannot overflow a 16-bit sum."""
_BLOCK_ITEMS = 24_000
_LABEL = re.compile(r"[^\s|]+(\|[^\s|]+)?")


class MoveScorer:
    """Scores the three moves from a hashed table of small whole weights."""

    def __init__(self, templates: Templates, weights: Array, width: int, margin: int) -> None:
        self.templates = templates
        self.weights = weights
        self.width = width
        self.margin = margin
        self._shift = np.uint32(33 - len(weights).bit_length())
        # A row is padded to four bytes and read as one number, so one look-up serves all moves.
        self._packed = np.pad(weights, ((0, 0), (0, 1))).ravel().view(np.uint32)

    def __call__(self, chart: Chart) -> Array:
        """(moves, live states)"""
        rows = chart.keys(self.templates)
        rows >>= self._shift
        found = self._packed.take(rows, mode="wrap").view(np.int8)  # (templates, 4 * states)
        sums: Array = found.sum(axis=0, dtype=np.int16)
        return sums.reshape(-1, 4).T[:3].astype(np.int64, order="C")


class NativeParser:
    def __init__(
        self,
        tagset: Tagset,
        head_scorer: HeadScorer,
        moves: MoveScorer,
        labeller: Labeller,
        labels: list[str],
        mark: str,
    ) -> None:
        self.tagset = tagset
        self.head_scorer = head_scorer
        self.moves = moves
        self.labeller = labeller
        self.labels = labels
        self.mark_label = mark
        """The label of marks, such as quotes, that the gold did not have."""
        self._names = np.array([*labels, mark, "PUNCT"], object)
        self._is_lifted = np.array([LIFTED in name for name in self._names])

    def parse(self, batch: Sequence[Items], lines: Lines = ()) -> list[Tree]:
        trees = [Tree((), ())] * len(batch)
        for block, tokens, _, heads in self._searched(batch):
            for index, tree in zip(block, self._trees(tokens, heads), strict=True):
                trees[index] = tree
        return trees

    def parse_with_doubts(self, batch: Sequence[Items]) -> list[tuple[Tree, float]]:
        """Each tree, and how many wrong heads and labels it is expected to have."""
        found = [(Tree((), ()), 0.0)] * len(batch)
        for block, tokens, hints, heads in self._searched(batch):
            chunks = np.flatnonzero(tokens.kinds >= WORD)
            chances = hints.chances(chunks, heads[chunks]) + self.labeller.chances(tokens, heads)
            tiers = np.repeat(np.arange(len(block)), tokens.ends - tokens.walls - 1)
            doubts = np.bincount(tiers, 2 - chances, len(block)).tolist()
            for index, tree, doubt in zip(block, self._trees(tokens, heads), doubts, strict=True):
                found[index] = tree, doubt
        return found

    def _searched(self, batch: Sequence[Items]) -> Iterator[tuple[list[int], Tokens, Hints, Array]]:
        """For each block, its places in the batch and what the search for heads leaves."""
        for block in _blocks(batch):
            tokens = self.tagset.encode([batch[i] for i in block])
            hints = self.head_scorer.hints(tokens)
            yield block, tokens, hints, self._heads(tokens, hints)

    def _trees(self, tokens: Tokens, heads: Array) -> list[Tree]:
        chunk_heads, labels = self._all_chunks(tokens, heads, *self.labeller.label(tokens, heads))
        head_list, label_list = tuple(chunk_heads.tolist()), tuple(self._names[labels].tolist())
        tiers = row_slices(tokens.chunk_counts)
        trees = records(Tree, map(head_list.__getitem__, tiers), map(label_list.__getitem__, tiers))
        lifted = np.flatnonzero(self._is_lifted[labels])
        for tier in set(np.cumsum(tokens.chunk_counts).searchsorted(lifted, side="right").tolist()):
            trees[tier] = deprojectivise(trees[tier])
        return trees

    def _heads(self, tokens: Tokens, hints: Hints) -> Array:
        heads = hints.sure_heads(tokens)
        firsts = tokens.walls + 1
        doubtful = np.flatnonzero((heads[firsts] == NOWHERE) & (firsts < tokens.ends))
        many_on_wall = bool(self.labeller.allowed[ON_WALL].any())
        chart = Chart(tokens, hints, doubtful, self.moves.width, many_on_wall)
        heads += search(chart, self.moves, self.moves.width, self.moves.margin)
        return heads

    def _all_chunks(
        self, tokens: Tokens, heads: Array, labels: Array, roots: Array
    ) -> tuple[Array, Array]:
        """Number the chunks as %gra does, and hang those that were not searched on the root."""
        counts, kinds = tokens.chunk_counts, tokens.chunk_kinds
        firsts = np.cumsum(counts) - counts
        numbers = np.arange(1, len(kinds) + 1) - np.repeat(firsts, counts)
        searched, positions = kinds <= MARK, np.flatnonzero(tokens.kinds >= WORD)
        number_at = np.zeros(len(heads), np.intp)
        number_at[positions] = numbers[searched]
        root_numbers = np.zeros(len(counts), np.intp)
        root_numbers[tokens.ends - tokens.walls > 1] = number_at[roots]
        all_labels = len(self.labels) + (kinds == TERMINATOR)
        all_labels[searched] = labels
        for tier in np.flatnonzero((root_numbers == 0) & (counts > 0)):
            # Nothing but punctuation: a mark is the root if there is one, or else a terminator.
            root = kinds[firsts[tier] : firsts[tier] + counts[tier]].argmin()
            root_numbers[tier] = root + 1
            all_labels[firsts[tier] + root] = self._wordless_root()
        all_heads = np.repeat(root_numbers, counts)
        all_heads[all_heads == numbers] = 0
        all_heads[searched] = number_at[heads[positions]]
        return all_heads, all_labels

    def _wordless_root(self) -> int:
        if "INCROOT" in self.labels:
            return self.labels.index("INCROOT")
        return int(self.labeller.allowed[AS_ROOT].argmax())

    def save(self, path: str | PathLike[str]) -> None:
        label_weights = self.labeller.weights.ravel()
        present = label_weights != 0
        contents = {
            "tags": list(self.tagset.groups),
            "tag_groups": np.array(list(self.tagset.groups.values()), np.int32),
            "verbs": self.tagset.verbs,
            # Format 1 calls the head scorer "guide".
            "guide_templates": self.head_scorer.templates.texts,
            "guide_plausible": self.head_scorer.plausible,
            "guide_weights": self.head_scorer.weights,
            "move_templates": self.moves.templates.texts,
            "move_weights": self.moves.weights,
            "beam_width": self.moves.width,
            "beam_margin": self.moves.margin,
            "labels": self.labels,
            "mark_label": [self.mark_label],
            "label_templates": self.labeller.templates.texts,
            "label_slots": self.labeller.slots,
            "label_present": np.packbits(present),
            "label_weights": label_weights[present],
            "label_allowed": self.labeller.allowed,
        }
        save_model(path, "parser", FORMAT, contents)


def _blocks(batch: Sequence[Items]) -> Iterator[list[int]]:
    """Tiers of like length finish together, and a small block's arrays stay in the cache."""
    lengths = np.fromiter(map(len, batch), np.intp, len(batch))
    order = np.argsort(lengths, kind="stable")
    starts, sizes = runs(np.cumsum(lengths[order] + 1) // _BLOCK_ITEMS)
    for start, size in zip(starts, sizes, strict=True):
        yield order[start : start + size].tolist()


def load_native_parser(path: str | PathLike[str]) -> NativeParser:
    model = load_model(path, "parser", FORMAT)
    labels, mark = model.strings("labels"), "".join(model.strings("mark_label"))
    sound = all(map(_LABEL.fullmatch, [*labels, mark])) and LIFTED not in mark
    model.require(sound and not mark.endswith("ROOT"), "a label cannot be written on %gra")
    tags = model.strings("tags")
    groups = model.array("tag_groups", np.int32, (len(tags),), within=range(GROUPS - 1)).tolist()
    tagset = Tagset(dict(zip(tags, groups, strict=True)), model.strings("verbs"))
    parts = _load_head_scorer(model), _load_moves(model), _load_labeller(model, labels)
    return NativeParser(tagset, *parts, labels, mark)


def _load_head_scorer(model: ModelFile) -> HeadScorer:
    return HeadScorer(
        _load_templates(model, "guide", ARC_ROLES, ARC_MEASURES),
        model.array("guide_plausible", bool, (GROUPS, GROUPS, 2 * SPAN + 1)),
        model.array("guide_weights", np.int8, (1 << TABLE_BITS,)),
    )


def _load_moves(model: ModelFile) -> MoveScorer:
    templates = _load_templates(model, "move", native_search.ROLES, native_search.MEASURES)
    weights = model.array("move_weights", np.int8, (None, 3))
    model.require(len(weights) in {1 << bits for bits in range(8, 23)}, "its table is misshapen")
    width = model.integer("beam_width", range(1, 33))
    return MoveScorer(templates, weights, width, model.integer("beam_margin", range(1 << 20)))


def _load_labeller(model: ModelFile, labels: list[str]) -> Labeller:
    templates = _load_templates(model, "label", native_labels.ROLES, native_labels.MEASURES)
    slots = model.array("label_slots", np.uint32, within=range(1 << native_labels.SLOT_BITS))
    model.require(len(slots) <= native_labels.MAX_ROWS and len(labels) < 1000, "it is too large")
    size = len(slots) * len(labels)
    present = np.unpackbits(model.array("label_present", np.uint8, ((size + 7) // 8,)), count=size)
    places = np.flatnonzero(present.view(bool))
    weights = np.zeros(size, np.int8)
    weights[places] = model.array("label_weights", np.int8, places.shape)
    allowed = model.array("label_allowed", bool, (4, len(labels))) != 0
    model.require(_keeps_trees_sound(labels, allowed), "its labels would give ill-formed trees")
    return Labeller(templates, slots, weights.reshape(len(slots), len(labels)), allowed)


def _keeps_trees_sound(labels: list[str], allowed: Array) -> bool:
    own = [label.partition(LIFTED)[0] for label in labels]
    as_root, on_wall, of_word, of_mark = ({own[i] for i in np.flatnonzero(row)} for row in allowed)
    roots = {label for label in own if label.endswith("ROOT")}
    misplaced = roots & (on_wall | of_word | of_mark) or "PUNCT" in on_wall | of_word
    leaves_wall = any(LIFTED in labels[i] for i in np.nonzero(allowed[[AS_ROOT, ON_WALL]])[1])
    return bool(as_root and of_word and of_mark and as_root <= roots) and not (
        misplaced or leaves_wall
    )


def _load_templates(
    model: ModelFile, part: str, roles: Sequence[str], measures: Sequence[str]
) -> Templates:
    texts = model.strings(f"{part}_templates")
    sound = 0 < len(texts) <= MAX_TEMPLATES and all(
        is_template(text, roles, measures) for text in texts
    )
    model.require(sound, "a feature template is not understood")
    return Templates(texts, roles, measures)
