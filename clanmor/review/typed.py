"""Checking what a person types: an item, a head and relation, or a lexicon entry."""

import re
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from clanmor.chat.gra import is_root, parse_relation
from clanmor.chat.item import alternatives, chunks
from clanmor.chat.notation import Tiers, parse_chunk, relation_tiers
from clanmor.chat.tokens import Kind, Token, chunk_tokens
from clanmor.check.mor import check_mor
from clanmor.errors import UsageError, did_you_mean
from clanmor.grammar.folder import UD_MAPPING
from clanmor.review.grammars import ReviewGrammar
from clanmor.review.questions import Question, ReviewedFile
from clanmor.stages import Tree
from clanmor.storage.files import numbered_lines

_SCAT = re.compile(r"\[scat +([^\]]+)\]")
_CLASS = re.compile(r"([\w:]+)\|")
_NAME = re.compile(r"\w+")
_ENTRY_FORMS = 'Type a class, as n; a stem and class, as zorp n; or zorpen {[scat n]} "zorp&PL".'


def check_item(question: Question, item: str) -> None:
    """Refuse what `clanmor check` would find fault with."""
    if not item.isprintable() or re.search(r"[\s\[\]]", item):
        raise UsageError("An item has no blanks or square brackets.")
    if len(alternatives(item)) > 1:
        raise UsageError("Type one reading, with no ^.")
    if not relation_tiers(question.file.tier):
        return
    said = chunk_tokens(question.word) if question.words else ()
    token = said[0] if said else Token(question.word, Kind.WORD, question.word)
    tiers = Tiers(question.utterance, question.file.tier, "", (item,), None, question.is_ud, True)
    pairs, findings = check_mor([token], tiers)
    if pairs is None or "|" not in item or item.startswith("?|"):
        example = "noun|dog-Plur" if question.is_ud else "n|dog-PL"
        raise UsageError(f'"{item}" is no item for a word.', remedy=f"An item reads: {example}")
    if findings:
        raise UsageError(findings[0].cause, remedy=findings[0].remedy)


def read_arc(text: str, question: Question, tree: Tree) -> tuple[int, int, str]:
    """A word's number, head and label, from `2`, `OBJ`, `2 OBJ` or, for any word, `4|2|OBJ`."""
    fields = text.upper().replace("|", " ").split()
    label = fields.pop() if fields and not fields[-1].isdecimal() else ""
    numbers = ["0", "0", *fields][-2:]
    relation = parse_relation("|".join([*numbers, label or "?"]))
    if relation is None or len(fields) > 2 or not re.fullmatch(r"[\w:-]*", label):
        raise UsageError("Type a head's number, a relation, or both: 2 OBJ")
    first = sum(len(chunks(item)) for item in question.items[: question.position]) + 1
    if len(fields) < 2 and len(chunks(question.item)) > 1:
        cause = f'"{question.word}" has {len(chunks(question.item))} parts.'
        example = f"{first}|{tree.heads[first - 1]}|{tree.labels[first - 1]}"
        raise UsageError(cause, remedy=f"Begin with the number of one, as in {example}")
    number = relation.number if len(fields) == 2 else first
    if not 0 < number <= len(tree.heads) or relation.head > len(tree.heads):
        raise UsageError(f"The words are numbered from 1 to {len(tree.heads)}.")
    head = relation.head if fields else 0 if _is_root(label) else tree.heads[number - 1]
    old_label = tree.labels[number - 1]
    label = label or ("ROOT" if head == 0 and not is_root(old_label) else old_label)
    if head == number:
        raise UsageError("A word cannot be its own head.")
    if head == 0 and not is_root(label):
        raise UsageError(f"{label} needs a head.", remedy=f"Type its number too: 2 {label}")
    if head and _is_root(label):
        raise UsageError(f"{label} goes with the head 0.", remedy=f"Type a relation: {head} OBJ")
    return number, head, label


def read_entry(text: str, word: str) -> str:
    """A line for a lexicon file."""
    fields = text.split()
    if "{" in text and text.isprintable():
        return f"{word} {text}" if text.startswith("{") else text
    if len(fields) not in (1, 2) or not re.fullmatch(r"[\w:]+", fields[-1]):
        raise UsageError(_ENTRY_FORMS)
    return f"{fields[0] if fields[1:] else word} {{[scat {fields[-1]}]}}"


class KnownNames:
    """The classes, affixes and relations that a grammar or the files use. Others may be slips.

    Each method gives a warning, or nothing.
    """

    def __init__(self, files: Sequence[ReviewedFile], grammar: ReviewGrammar | None) -> None:
        self._files = files
        self._grammar = grammar

    def doubt_item(self, item: str, is_ud: bool) -> str:
        parts = [parse_chunk(text, is_ud) for text in chunks(item)]
        used = [
            parse_chunk(text, is_ud)
            for each in self._used(self._files[0].tier, is_ud)
            for reading in alternatives(each)
            for text in chunks(reading)
        ]
        text = self._mapping if is_ud else self._rules
        classes = {*(_CLASS.findall(text) if is_ud else _scats(text)), "und"}
        classes.update(part.category or "" for part in used)
        affixes = {affix.name for part in used for affix in part.affixes}
        affixes.update(re.findall(r'[-&"](\w+)', text))
        return _doubt("class", (part.category or "" for part in parts), classes) or _doubt(
            "feature" if is_ud else "affix",
            (name for part in parts for a in part.affixes for name in _NAME.findall(a.name)),
            affixes,
        )

    def doubt_label(self, label: str, tier: str, is_ud: bool) -> str:
        known = {text.rpartition("|")[2] for text in self._used(tier, is_ud)}
        parser = self._grammar and self._grammar.chain.folder.parser(ud=is_ud)
        known.update(getattr(parser, "labels", ()))  # a classic model does not list them
        return _doubt("relation", [label], known | {"ROOT", "PUNCT"})

    def doubt_entry(self, entry: str) -> str:
        return _doubt("class", _scats(entry), _scats(self._rules))

    def _used(self, tier: str, is_ud: bool) -> set[str]:
        return {
            item
            for file in self._files
            for number, utterance in enumerate(file.transcript.utterances)
            if (number in file.ud_utterances) == is_ud
            for item in utterance.items(tier) or ()
        }

    @cached_property
    def _rules(self) -> str:
        """Rules make classes and affixes that no entry has, so all the files are searched."""
        if self._grammar is None:
            return ""
        files = self._grammar.chain.folder.analyzer.files
        paths = filter(None, [*files.lexicon, *files.arules, files.crules, files.special_forms])
        return "\n".join(line for path in paths for _, line in numbered_lines(path))

    @cached_property
    def _mapping(self) -> str:
        path = self._grammar and self._grammar.chain.folder.file(UD_MAPPING)
        lines = numbered_lines(path) if path else ()
        # Only what the rules make is UD, and a list of features has no dash before its first.
        return "\n".join(line.partition("=>")[2].replace(" ", " -") for _, line in lines)


def _scats(text: str) -> set[str]:
    return {name for names in _SCAT.findall(text) for name in names.split()}


def _is_root(label: str) -> bool:
    """Not AUX-ROOT and the like, which some corpora give a head."""
    return label in ("ROOT", "INCROOT")


def _doubt(kind: str, names: Iterable[str], known: Collection[str]) -> str:
    name = next((name for name in names if name not in known), None)
    if name is None:
        return ""
    same = [other for other in known if other.lower() == name.lower()]
    hint = f'Did you mean "{min(same)}"?' if same else did_you_mean(name, known)
    return f'The {kind} "{name}" is new here. {hint}'.rstrip()
