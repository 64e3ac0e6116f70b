"""What is settled about an utterance before the chain runs."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from clanmor.chat.item import alternatives, chunks
from clanmor.stages import Items, Sentence, Words

if TYPE_CHECKING:
    from clanmor.ud.scheme import Scheme


@dataclass
class Constraints:
    """The keys are places in the `Sentence`."""

    fixed: dict[int, str] = field(default_factory=dict)
    """Items that must come out as they are. Each is its word's only reading, so the stages suit
    the other words to it; and it is put back after each stage, since all can rewrite an item."""
    among: dict[int, list[str]] = field(default_factory=dict)
    """The readings of an old `^` item, from which a person may have deleted some."""
    hides_words: bool = False
    """CLAN's Brill rules see stems, not words, on a line that ends in a bullet or postcode."""

    def put_back(self, items: Items) -> Items:
        return tuple(self.fixed.get(place, item) for place, item in enumerate(items))

    def narrowed(self, sentence: Sentence) -> Sentence:
        """What the tagger is given."""
        items = list(self.put_back(sentence.items))
        for place in self.among.keys() - self.fixed.keys():
            left = [
                reading for reading in alternatives(items[place]) if reading in self.among[place]
            ]
            items[place] = "^".join(left) or items[place]
        return Sentence(() if self.hides_words else sentence.words, tuple(items))

    def as_drafts(self, words: Words, scheme: "Scheme") -> "Constraints":
        """A malformed item, whose clitics are not where UD's rules look for them, gets none."""
        drafts = {n: scheme.drafts_of((words[n],), (item,))[0] for n, item in self.fixed.items()}
        return Constraints({n: d for n, d in drafts.items() if chunks(d) == d.split("~")})
