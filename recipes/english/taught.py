"""Talk without labels in a scheme, labelled by the encoder for the default models to learn from."""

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
from clanmor.grammar.folder import (
    ENCODER,
    PARSER_FILES,
    TAGGER_FILES,
    UD_PARSER,
    UD_TAGGER,
    GrammarFolder,
)
from clanmor.stages import Words
from recipes.english.constructions import addressed, sample, with_serial_verb, with_two_subjects
from recipes.english.gold import is_withheld
from recipes.english.labels import Parsed
from recipes.english.rearranged import Change
from recipes.english.ud_gold import UdGold

RAW = "raw/eng.tar.xz"
LINES_A_CORPUS = 6_000
LENGTHS = range(4, 41)
_WITH_COMMAS = 0.3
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


def adult_lines(gold: UdGold) -> list[Words]:
    """The words of the adults' treebanks, mostly without commas, as TalkBank's transcripts are."""
    random = Random(0)
    lines = []
    for utterance in gold.adults + gold.written:
        keeps_commas = random.random() < _WITH_COMMAS
        lines.append(tuple(word for word in utterance.words or () if keeps_commas or word != ","))
    return [words for words in dict.fromkeys(lines) if len(words) in LENGTHS]


def taught(lines: list[Words], grammar: GrammarFolder, ud: bool) -> Iterator[Parsed]:
    """Each line whose words the grammar knows, with the encoder's readings and tree."""
    names = (UD_TAGGER, UD_PARSER) if ud else (TAGGER_FILES[0], PARSER_FILES[0])
    encoder, tagger_path, parser_path = (grammar.path / name for name in (ENCODER, *names))
    tagger, parser = load_best(encoder, tagger_path, parser_path, ud, ALONE)
    lexicon = grammar.ud_scheme.drafts if ud else grammar.lexicon
    sentences = map(lexicon.sentence, sorted(lines, key=len))
    known = [sentence for sentence in sentences if not any(map(is_unknown, sentence.items))]
    for start in range(0, len(known), _AT_ONCE):
        batch = known[start : start + _AT_ONCE]
        words, items = [s.words for s in batch], [tagged.items for tagged in tagger.tag(batch)]
        yield from map(Parsed, words, items, parser.parse(items, words))


def with_constructions(trees: list[Parsed], ud: bool) -> list[Parsed]:
    """More of the made-up utterances, or so much raw talk would drown those made from the gold."""
    sizes: dict[Change, int] = {with_two_subjects: 1200, addressed: 1000}
    if not ud:
        sizes[with_serial_verb] = 600
    made = sample(trees, sizes, Random(0))
    return trees + [parsed for parsed in made if not is_withheld(parsed.words)]


def _some_lines(text: str, random: Random) -> Iterator[Words]:
    utterances = Selection().utterances(Transcript(text))
    for utterance in random.sample(utterances, min(len(utterances), LINES_A_CORPUS)):
        if "xxx" not in utterance.main and "yyy" not in utterance.main:
            with suppress(TranscriptError):
                yield mainline.words(utterance.main)
