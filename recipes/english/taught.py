"""Unlabelled talk from CHILDES, labelled by the encoder for the default models to learn from."""

import tarfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from random import Random

from clanmor.chat import mainline
from clanmor.chat.item import is_unknown
from clanmor.chat.selection import Selection
from clanmor.chat.tokens import is_terminator
from clanmor.chat.transcript import Transcript
from clanmor.encoder.blend import ALONE
from clanmor.encoder.loading import load_best
from clanmor.errors import TranscriptError
from clanmor.grammar.folder import ENCODER, UD_PARSER, UD_TAGGER, GrammarFolder
from clanmor.stages import Words
from recipes.english.gold import is_withheld
from recipes.english.labels import Parsed

RAW = "raw/eng.tar.xz"
LINES_A_CORPUS = 6_000
LENGTHS = range(4, 41)
_AT_ONCE = 500


def raw_lines(archive: Path, count: int) -> list[Words]:
    """Distinct utterances from every corpus. Long ones, which the gold lacks, are favoured."""
    random = Random(0)
    lines: dict[Words, None] = {}
    with tarfile.open(archive) as files:
        for member in files:
            if file := files.extractfile(member):
                lines |= dict.fromkeys(_some_lines(file.read().decode("utf-8"), random))
    usable = [w for w in lines if len(w) in LENGTHS and is_terminator(w[-1]) and not is_withheld(w)]
    # A sample without replacement, weighted by length (Efraimidis and Spirakis).
    return sorted(usable, key=lambda words: random.expovariate(len(words)))[:count]


def taught_in_ud(lines: list[Words], grammar: GrammarFolder) -> Iterator[Parsed]:
    """Each line whose words the grammar knows, with the encoder's drafts and tree."""
    encoder, tagger_path, parser_path = (grammar.path / n for n in (ENCODER, UD_TAGGER, UD_PARSER))
    tagger, parser = load_best(encoder, tagger_path, parser_path, ud=True, blend=ALONE)
    sentences = map(grammar.ud_scheme.drafts.sentence, sorted(lines, key=len))
    known = [sentence for sentence in sentences if not any(map(is_unknown, sentence.items))]
    for start in range(0, len(known), _AT_ONCE):
        batch = known[start : start + _AT_ONCE]
        words, drafts = [s.words for s in batch], [tagged.items for tagged in tagger.tag(batch)]
        yield from map(Parsed, words, drafts, parser.parse(drafts, words))


def _some_lines(text: str, random: Random) -> Iterator[Words]:
    utterances = Selection().utterances(Transcript(text))
    for utterance in random.sample(utterances, min(len(utterances), LINES_A_CORPUS)):
        if "xxx" not in utterance.main and "yyy" not in utterance.main:
            with suppress(TranscriptError):
                yield mainline.words(utterance.main)
