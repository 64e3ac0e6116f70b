"""Other ways to say or transcribe an utterance, whose analysis follows from the original's."""

from collections.abc import Iterator
from random import Random

from recipes.english.labels import Parsed, Source, chunks, tags
from recipes.english.nodes import Unconvertible, nodes_of, tree_of, with_node
from recipes.english.relations import attach_marks

CLITIC_HOSTS = tags("n n:prop pro:indef post")
MARK_ITEMS = {"‡": "beg|beg", "„": "end|end", ",": "cm|cm"}


def contractions(source: Source) -> Iterator[Source]:
    """`the dog is barking` as `the dog's barking`: nouns with 's are too rare in the gold."""
    words, wanted = source.words, source.wanted
    for at in range(len(words) - 3):
        if len(wanted[at]) == len(wanted[at + 1]) == 1 and (word := _contracted(source, at)):
            yield Source(
                (*words[:at], word, *words[at + 2 :]),
                (*wanted[:at], wanted[at] + wanted[at + 1], *wanted[at + 2 :]),
                source.tree,
            )


def _contracted(source: Source, at: int) -> str | None:
    first, second = source.words[at : at + 2]
    (host,), (clitic,) = source.wanted[at : at + 2]
    is_verb = second == "is" or (second == "has" and clitic.tags == {"aux"})
    if is_verb and host.tags & CLITIC_HOSTS and not first.endswith("s"):
        return f"{first}'s"
    if first in ("what", "where", "how") and second == "does" and clitic.tags == {"mod"}:
        return f"{first}'s"
    # Transcribers also write `gotta school` and `gonna bed`.
    if second == "to" and (first == "got" or (first == "going" and clitic.tags == {"prep"})):
        return "gotta" if first == "got" else "gonna"
    return None


def with_marks(parsed: Parsed, random: Random) -> Parsed | None:
    """`okay I see` as `okay ‡ I see` or `okay , I see`: corpora differ in how they mark these."""
    labels = parsed.tree.labels
    if len(parsed.words) < 3 or any(word in MARK_ITEMS for word in parsed.words):
        return None
    marked = parsed
    if labels[-2] == "COM" and len(labels) - 1 not in parsed.tree.heads:
        marked = _with_mark(marked, len(marked.words) - 2, random.choice("„,"))
    if labels[0] == "COM" and labels[1] != "COM" and 1 not in parsed.tree.heads:
        marked = _with_mark(marked, 1, random.choice("‡,"))
    if marked is parsed:
        return None
    try:
        attach_marks(nodes := nodes_of(marked.items, marked.tree))
    except Unconvertible:
        return None
    return marked._replace(tree=tree_of(nodes))


def _with_mark(parsed: Parsed, at: int, mark: str) -> Parsed:
    words, items, tree = parsed
    tree = with_node(tree, sum(len(chunks(item)) for item in items[:at]), 0, "")
    return Parsed(
        (*words[:at], mark, *words[at:]), (*items[:at], MARK_ITEMS[mark], *items[at:]), tree
    )
