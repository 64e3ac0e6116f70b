"""The English UD treebanks, brought to one set of conventions: those of the children's."""

import tarfile
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from clanmor.gold.reader import GoldUtterance, read_gold
from recipes.english.labels import tags

RELATIONS = {
    "advcl:relcl": "advcl",
    "csubj:outer": "csubj",
    "csubj:pass": "csubj",
    "flat:foreign": "flat",
    "list": "parataxis",
    "nmod:desc": "compound",
    "nmod:npmod": "nmod",
    "obl:agent": "obl",
}
TIMES = tags(
    "today tomorrow yesterday tonight time times day days night nights morning afternoon evening "
    "week weeks weekend month months year years summer winter minute minutes hour hours monday "
    "tuesday wednesday thursday friday saturday sunday"
)
CLITICS = tags("n't 's 'm 're 've 'll 'd na ta")
ACTIVE_PARTICIPLES = tags("got gotten been had gone fallen happened")


@dataclass
class Row:
    """A line of CoNLL-U."""

    number: str
    form: str
    lemma: str
    word_class: str
    penn: str
    features: str
    head: str
    label: str
    enhanced: str
    other: str


def treebank_text(archive: Path, prefix: str) -> str:
    """The files of an archive whose names begin with `prefix`, as one."""
    with tarfile.open(archive) as files:
        members = sorted((m for m in files if m.name.startswith(prefix)), key=lambda m: m.name)
        opened = filter(None, map(files.extractfile, members))
        return "\n\n".join(file.read().decode("utf-8").replace("’", "'") for file in opened)


def reconciled(conllu: str) -> list[GoldUtterance]:
    blocks = []
    for block in conllu.split("\n\n"):
        rows = [Row(*line.split("\t")) for line in block.splitlines() if line[:1].isdigit()]
        words = {row.number: row for row in rows if row.number.isdigit()}
        for row in words.values():
            _mend_label(row, words.get(row.head))
            _mend_class(row)
            _mend_lemma(row, words)
        blocks.append("\n".join("\t".join(vars(row).values()) for row in _with_clitics(rows)))
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "treebank.conllu")
        path.write_text("\n\n".join(blocks), encoding="utf-8")
        return read_gold([path]).utterances


def _mend_label(row: Row, head: Row | None) -> None:
    form = row.form.lower()
    row.label = RELATIONS.get(row.label, row.label)
    if row.label == "obl:unmarked":
        row.label = "obl:tmod" if form in TIMES else "obl:npmod"
    elif row.label == "nmod:unmarked":
        row.label = "nmod:tmod" if form in TIMES else "nmod"
    elif row.label == "advmod" and head:
        if form == "when" and head.label.startswith("advcl"):
            row.word_class, row.label = "SCONJ", "mark"
        elif form == "else" and head.word_class == "PRON":
            row.word_class, row.label = "ADJ", "amod"


def _mend_class(row: Row) -> None:
    """Where a class contradicts its relation, the relation is believed."""
    if row.form.lower() == "no" and row.label == "discourse":
        row.word_class = "INTJ"
    elif row.form == "to" and row.label == "case" and row.lemma == "_":
        row.word_class = "ADP"
    elif row.lemma == "get" and row.word_class == "AUX" and not row.label.startswith("aux"):
        row.word_class = "VERB"


def _mend_lemma(row: Row, words: dict[str, Row]) -> None:
    """The children's treebank reads every 's as `is` and 'd as `would`; ESLSpok has no lemmas."""
    if row.form not in ("'s", "'d") or row.word_class != "AUX" or row.lemma == "have":
        return
    row.lemma = "be" if row.form == "'s" and row.lemma == "_" else row.lemma
    row.lemma = "would" if row.form == "'d" and row.lemma == "_" else row.lemma
    if not (row.label.startswith("aux") and (verb := words.get(row.head))):
        return
    clause = [other for other in words.values() if other.head == row.head]
    helpers = (r for r in clause if r.word_class == "AUX" and int(r.number) > int(row.number))
    following = next(helpers, verb)
    is_active = row.form == "'d" or any(other.label == "obj" for other in clause)
    is_participle = following.penn == "VBN" and not following.form.startswith(("call", "name"))
    is_perfect = following.form in ACTIVE_PARTICIPLES or (is_participle and is_active)
    # `it's gone` says where a thing is, as `it is gone` does.
    if is_perfect and (row.form, following.form) != ("'s", "gone"):
        row.lemma, row.label = "have", "aux"


def _with_clitics(rows: list[Row]) -> Iterator[Row]:
    """ESLSpok writes `do n't` as two words."""
    joined = any("-" in row.number for row in rows)
    for row, after in zip(rows, [*rows[1:], None], strict=False):
        if after and after.form in CLITICS and row.form not in CLITICS and not joined:
            yield Row(f"{row.number}-{after.number}", row.form + after.form, *"_" * 8)
        yield row
