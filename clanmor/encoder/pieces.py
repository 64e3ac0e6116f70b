"""From a main line's words to the word pieces that the encoder reads (BERT's WordPiece).

`Mommy's here .` becomes `[CLS] mommy ' s here .`. The first piece stands for the wall, and a word
is known by its first and last piece. The pieces are in lower case, so each also has a shape.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from tokenizers import Tokenizer, models, normalizers, pre_tokenizers

from clanmor.chat.tokens import is_terminator
from clanmor.stages import Words

WALL_PIECE, UNKNOWN_PIECE = "[CLS]", "[UNK]"
SHAPES = 8
PLAIN, CAPITAL, SPECIAL_FORM, LETTER, JOINED, LATER_PIECE, BEGIN_MARK, END_MARK = range(SHAPES)
MOST_PIECES_A_WORD = 6

_LONGEST_WORD = 100  # Versions of `tokenizers` disagree about longer ones.
_MARKER = re.compile(r"(?<=.)[@$].*", re.DOTALL)
_MARKS = {"‡": BEGIN_MARK, "„": END_MARK}


class Pieces(NamedTuple):
    ids: list[int]
    shapes: list[int]
    firsts: list[int]
    """For each word, the position of its first piece."""
    lasts: list[int]


class Splitter:
    def __init__(self, vocabulary: Sequence[str]) -> None:
        ids = {piece: number for number, piece in enumerate(vocabulary)}
        self._wall, self._unknown = ids[WALL_PIECE], ids[UNKNOWN_PIECE]
        tokenizer: Any = Tokenizer(models.WordPiece(ids, unk_token=UNKNOWN_PIECE))
        # Accents are kept for a model that has learnt to read them.
        tokenizer.normalizer = normalizers.BertNormalizer(strip_accents="é" not in ids)
        tokenizer.pre_tokenizer = pre_tokenizers.BertPreTokenizer()
        # From version 1.0 of `tokenizers`, only a compiled one can encode.
        self._tokenizer = tokenizer.compile() if hasattr(tokenizer, "compile") else tokenizer
        self.word_pieces = lru_cache(maxsize=50_000)(self._word_pieces)

    def split(self, words: Words) -> Pieces:
        found = Pieces([self._wall], [PLAIN], [], [])
        for ids, shape in map(self.word_pieces, words):
            found.firsts.append(len(found.ids))
            found.ids.extend(ids)
            found.shapes.extend([shape, *[LATER_PIECE] * (len(ids) - 1)])
            found.lasts.append(len(found.ids) - 1)
        return found

    def _word_pieces(self, word: str) -> tuple[list[int], int]:
        text = _as_written(word)[:_LONGEST_WORD].encode("utf-8", "replace").decode()
        ids = self._tokenizer.encode(text).ids or [self._unknown]
        if len(ids) > MOST_PIECES_A_WORD:
            ids = ids[: MOST_PIECES_A_WORD // 2] + ids[-MOST_PIECES_A_WORD // 2 :]
        return ids, _shape(word)


def _as_written(word: str) -> str:
    """The word as ordinary text has it, since that is what the encoder was pretrained on."""
    if word in _MARKS:
        return ","
    if is_terminator(word):
        return "?" if word.endswith("?") else word if len(word) == 1 else "…"
    return _MARKER.sub("", word).replace("_", " ").replace("+", " ")


def _shape(word: str) -> int:
    if word in _MARKS:
        return _MARKS[word]
    if "@" in word:
        return LETTER if word.partition("@")[2] in ("l", "k", "ls") else SPECIAL_FORM
    if word[:1].isupper():
        return CAPITAL
    return JOINED if "_" in word or "+" in word[1:] else PLAIN
