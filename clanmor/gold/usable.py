"""The part of the gold that can be trained on, and the grammar that goes with it."""

from collections.abc import Sequence
from pathlib import Path

from clanmor.chat.alignment import is_word
from clanmor.chat.gra import first_cycle, tree_items
from clanmor.chat.item import chunks
from clanmor.chat.selection import Selection
from clanmor.chat.side_by_side import side_by_side
from clanmor.chat.tokens import Kind, chunk_tokens
from clanmor.chat.transcript import read
from clanmor.errors import Problem, TranscriptError, UsageError
from clanmor.gold.reader import Gold, GoldUtterance, read_gold
from clanmor.grammar.catalog import choose_grammar, named_grammar
from clanmor.mor.lookup import Lookup
from clanmor.stages import Items, Sentence, Tree
from clanmor.storage.paths import find_files


def readable_gold(paths: Sequence[str], encoding: str | None) -> tuple[Gold, list[Problem]]:
    """The gold of the files that can be read, and what is wrong with the others."""
    sources, failures = find_files(paths, suffixes=(".cha", ".conllu"))
    gold = Gold()
    for source in sources:
        try:
            part = read_gold([source.path], encoding=encoding)
        except TranscriptError as error:
            failures.append(error.problem)
        else:
            gold.utterances += part.utterances
            gold.problems += part.problems
    return gold, failures


def grammar_for(gold: Sequence[GoldUtterance], name: str | None, encoding: str | None) -> Path:
    """The named grammar, or else that of the gold's language."""
    if named_grammar(name):
        return choose_grammar(name)
    paths = dict.fromkeys(u.path for u in gold if u.path and u.path.suffix.lower() != ".conllu")
    grammars = {choose_grammar(None, Selection().language(read(p, encoding))) for p in paths}
    if len(grammars) > 1:
        remedy = "Give the files of one language at a time, or name a grammar with --grammar."
        raise UsageError("The gold transcripts are in several languages.", remedy=remedy)
    return grammars.pop() if grammars else choose_grammar(None)


def is_spoken(word: str) -> bool:
    """Old gold also has items for 0-words and for xxx, which the chain never sees."""
    return all(t.kind not in (Kind.OMITTED, Kind.UNTRANSCRIBED) for t in chunk_tokens(word))


def tagged_sentences(
    gold: Sequence[GoldUtterance], lexicon: Lookup
) -> dict[int, tuple[Sentence, Items]]:
    """For each utterance that lines up, by its number: what the tagger is given, and the gold."""
    usable = {}
    for number, utterance in enumerate(gold):
        pairs = zip(utterance.words, utterance.items, strict=True) if utterance.words else ()
        if kept := [(word, item) for word, item in pairs if is_spoken(word) and lexicon[word]]:
            words, items = zip(*kept, strict=True)
            usable[number] = lexicon.sentence(words), items
    return usable


def tree_problem(utterance: GoldUtterance) -> Problem | None:
    """Why an utterance's tree is ill formed, if it has one and it is."""
    if not utterance.tree or not (fault := _tree_fault(utterance.items, utterance.tree)):
        return None
    nodes = [chunk for item in utterance.items for chunk in chunks(item)]
    rows = side_by_side(("%trn:", nodes), ("%grt:", tree_items(utterance.tree)))
    remedy = "  Correct %grt; until then it is skipped."
    return Problem(f"the tree on %grt {fault}.\n{rows}", utterance.path, utterance.line, remedy)


def _tree_fault(items: Items, tree: Tree) -> str:
    arcs = list(zip(tree.heads, tree.labels, strict=True))
    roots = [head for head, label in arcs if label.endswith("ROOT")]
    if len(roots) != 1:
        return f"has {len(roots)} roots, not one" if roots else "has no root"
    if roots != [0]:
        return "has a root whose head is not 0"
    if first_cycle(tree.heads):
        return "has heads that run in a circle"
    owners = [item for item in items for _ in chunks(item)]
    for item, label in zip(owners, tree.labels, strict=True):
        if label == "PUNCT" and is_word(item):
            return f"has PUNCT on the word {item}"
        if label != "PUNCT" and "|" not in item:
            return f"has {label}, not PUNCT, on a terminator"
    return ""
